"""The sample exchange's past: its first rulebook, and five real amendments."""

from collections.abc import Callable
from datetime import date
from typing import Any

from amendments.drafting.records import end_records
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.replacing import Search, find_hits, replace_hits
from amendments.rulebook.structure import delete_provision, insert_provision
from portal.demo.drafting import Draft, known, script
from portal.demo.parameters import draft_parameters
from products.declarations import FAMILY, GROUP, HOLIDAY, HOURS, PRODUCT, TERMS

OPENING = date(2009, 1, 2)
Script = dict[str, Any]


def first_rulebook(draft: Draft) -> None:
    draft.add_file(DOCUMENT, "documents")
    specifications = script("specifications")["provision"]
    # Families name the provisions that state them, and annexes name families.
    draft.write([entry for entry in specifications if entry["level"] != "annex"], document="specifications")
    draft.write(script("clearing")["provision"], document="clearing")
    draft.write(script("conduct")["provision"], document="conduct")
    draft.add_file(FAMILY, "families")
    draft.write([entry for entry in specifications if entry["level"] == "annex"], document="specifications")
    draft.add_file(TERMS, "terms")
    draft.add_file(HOLIDAY, "holidays")
    draft.add_file(GROUP, "groups")
    draft_parameters(draft)  # ahead of the thousand products, which every later edit has to read
    for name in ("share-futures", "stock-options", "other-products"):
        draft.add_file(PRODUCT, name)
    draft.add_file(HOURS, "hours")


def swiss_groups(draft: Draft, text: Script) -> None:
    editor, amendment = draft.staff.editor, draft.amendment
    for old, new in (("CH02", "CH01"), ("CH13", "CH12"), ("CH12", "CH11")):
        draft.change_all(PRODUCT, "group", old, new)
    six, abolished = "SIX Swiss Exchange AG", ["CH02", "CH13"]
    for code, markets in (("CH01", "XSWX XVTX"), ("CH11", "XSWX XVTX"), ("CH12", "XSWX")):
        draft.change(GROUP, code, market=six, cash_markets=markets)
    for key, hours in draft.after.records(HOURS).items():
        if set(abolished) & set(hours["groups"]):
            draft.change(HOURS, key, groups=[code for code in hours["groups"] if code not in abolished])
        elif hours["products"] == ["FEXD"]:
            draft.change(HOURS, key, continuous="08:30-22:00", post_trading="22:00-22:30", otc="08:30-22:00")
    end_records(editor, amendment, GROUP, abolished)
    draft.add_file(PRODUCT, "stock-options-2009-05-04")
    for key in ("share-futures:NDAF", "stock-options:NDA"):
        draft.change(PRODUCT, key, name="Aurubis AG")
    draft.change(TERMS, "index-dividend-futures", years=10)
    draft.write(text["provision"])
    search = Search("SWX Swiss Exchange")
    replace_hits(editor, amendment, search, six, [hit.id for hit in find_hits(draft.after, search)])


def dividend_futures(draft: Draft, text: Script) -> None:
    draft.write([entry for entry in text["provision"] if entry["level"] != "annex"])
    draft.add_file(FAMILY, "families-2010-01-11")
    draft.write([entry for entry in text["provision"] if entry["level"] == "annex"])
    for entry in text["inserted"]:
        typed = known(PROVISION, entry) | {"parent": draft.provision(entry["parent"])}
        insert_provision(draft.staff.editor, draft.amendment, typed, shift=True)
    for kind, name in ((TERMS, "terms"), (GROUP, "groups"), (PRODUCT, "dividend-futures"), (HOURS, "hours")):
        draft.add_file(kind, f"{name}-2010-01-11")


def late_delivery(draft: Draft, text: Script) -> None:
    draft.write(text["provision"])


def italian_dividends(draft: Draft, text: Script) -> None:
    draft.write(text["provision"])
    draft.add_file(PRODUCT, "dividend-futures-2011-01-17")
    for product_id, name in text["names"].items():
        draft.change(PRODUCT, f"dividend-futures:{product_id}", name=name)


def takeovers(draft: Draft, text: Script) -> None:
    draft.write(text["provision"])
    for number in text["deleted"]:
        delete_provision(draft.staff.editor, draft.amendment, draft.provision(number), shift=True)


AMENDMENTS: dict[date, Callable[[Draft, Script], None]] = {
    date(2009, 5, 4): swiss_groups,
    date(2010, 1, 11): dividend_futures,
    date(2010, 5, 14): late_delivery,
    date(2011, 1, 17): italian_dividends,
    date(2011, 12, 19): takeovers,
}
