"""The public pages of products, and the expiry calendar."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from amendments.circulars.models import Letterhead
from amendments.contracts.templatetags.contracts import optional_columns
from amendments.errors import Refusal
from amendments.members import specifications
from amendments.members.archive import family_choice
from amendments.members.expiry_calendar import Unknown, expiry_calendar
from amendments.members.product_list import find_products, keys_named
from amendments.members.product_sheet import ProductSheet
from amendments.members.public import _page, public
from amendments.members.reach import reach
from amendments.members.told_records import told_records
from amendments.templatetags.trading_hours import product_day, product_quotation
from amendments.web import page_of
from amendments.web.dates import date_query, viewed_date
from products.attributes import Values
from products.declarations import FAMILY, PRODUCT


@public
def products(request: HttpRequest) -> HttpResponse:
    text, family = request.GET.get("q", "").strip(), request.GET.get("family", "")
    choice, on = family_choice(family), viewed_date(request)
    page = page_of(request, find_products(told_records(), on, text, family))
    return _page(
        request,
        "products",
        on=on,
        page=page,
        rows=[(each, choice["families"].get(each.product["family"])) for each in page],
        text=text,
        calendar=_subscription(family=family),
        **choice,
    )


@public
def product(request: HttpRequest, key: str) -> HttpResponse:
    on, reached = viewed_date(request), reach()
    named = reached.records.naming(PRODUCT, key, on)
    if not named:
        return _by_id(request, key, on)
    sheet = ProductSheet(reached, key, on)
    return _page(
        request,
        "product",
        on=on,
        sheet=sheet,
        named=named,
        calendar=_subscription(product=key),
        **family_choice(named["family"]),
        **(_in_force(sheet, sheet.product) if sheet.product else {}),
    )


def _by_id(request: HttpRequest, product_id: str, on: date) -> HttpResponse:
    records = told_records()
    keys = [key for key in keys_named(records, product_id) if records.spans(PRODUCT, key)]
    if len(keys) == 1:
        return redirect(reverse("public-product", args=keys) + date_query(request))
    if keys:
        return redirect(f"{reverse('public-products')}?{urlencode({'q': product_id, 'on': on})}")
    raise Http404


def _in_force(sheet: ProductSheet, product: Values) -> dict[str, Any]:
    snapshot, contracts = sheet.snapshot, tuple(row.contract for row in sheet.rows)
    trading = [each.expiry for each in contracts if each.expiry.last_trading_day >= sheet.on]
    following = min(trading, key=lambda each: each.last_trading_day, default=None)
    as_a_visitor: dict[str, Any] = {"own_drafts": [], "roles": ()}
    return {
        "specifications": specifications.specifications(snapshot, product),
        "hours": [*specifications.hours(snapshot, product), *specifications.early_close(snapshot, product)],
        "rules": specifications.rules(snapshot, product),
        "quotation": product_quotation(snapshot, product),
        "day": product_day(as_a_visitor, snapshot, product, following),
        "columns": optional_columns(contracts),
        "of_family": snapshot.get(FAMILY, product["family"]),
    }


def _subscription(**filters: str) -> dict[str, str]:
    query = urlencode({name: value for name, value in filters.items() if value}, safe=":")
    path = reverse("public-expiries") + (query and f"?{query}")
    address = settings.PORTAL_URL + path
    return {"path": path, "address": address, "webcal": f"webcal://{address.partition('://')[2]}"}


@public
def expiries(request: HttpRequest) -> HttpResponse:
    """A calendar program shows no page, so a refusal is one line of text."""
    products, families = _named(request, "product", "products"), _named(request, "family", "families")
    try:
        content = expiry_calendar(Letterhead.current().name, products, families)
    except Refusal as refusal:
        status = 404 if isinstance(refusal, Unknown) else 400
        return HttpResponse(f"{refusal}\n", "text/plain; charset=utf-8", status)
    disposition = {"Content-Disposition": 'inline; filename="expiries.ics"'}
    return HttpResponse(content, "text/calendar; charset=utf-8", headers=disposition)


def _named(request: HttpRequest, *parameters: str) -> list[str]:
    """Each may be repeated, or list several with commas."""
    typed = [value for name in parameters for value in request.GET.getlist(name)]
    return " ".join(typed).replace(",", " ").split()
