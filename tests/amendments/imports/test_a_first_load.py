"""A new exchange's first rulebook: a vendor's product list, titles, and warnings by the hundred."""

import csv
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from lxml import html

from amendments.checks.gate import open_findings
from amendments.checks.running import check_rulebook
from amendments.drafting.changes import put_changes
from amendments.imports.calendars.importing import import_calendars
from amendments.imports.models import HOLIDAY_LIST, RULE_TEXT
from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.importing import import_table
from amendments.imports.tables.preview import preview_table
from amendments.imports.text.matching import preview_text
from amendments.imports.uploads import receive
from amendments.templatetags.rulebook import with_amendments_linked
from amendments.timeline.standing import standing
from portal.setting_up import steps_for
from products.contracts.dating import Datings
from products.declarations import FAMILY, HOURS, PRODUCT
from products.forms import validated
from products.latest_names import readable_subject
from products.rules.expiries import expiry
from products.snapshot import Snapshot
from tests.amendments.grid.test_cells_and_blocks import Page, named
from tests.exchange import ALVF, MAY, TODAY, in_force
from tests.reference import shared

RULE = "Start at the 3rd Friday of the contract month."
LIST = b"product,name\n" + b"".join(b"X:P%d,Product %d\n" % (each, each) for each in range(12))
CHOICES = {"family": "share-futures", "suggestions": True, "unspecified": True}


def listed(exchange):
    draft = exchange.draft()
    import_table(
        exchange.editor, receive(exchange.editor, "list.csv", LIST, "product", draft, None, **CHOICES)
    )
    return draft


def test_a_list_without_figures_is_taken_only_when_the_user_says_so(exchange, browse):
    draft, client = exchange.draft(), browse(exchange.editor)
    url = receive(exchange.editor, "list.csv", LIST, "product", draft, None).get_absolute_url()
    page = client.get(url)
    assert "Did you mean X.P0?" in page.text and "no column for “Currency”" in page.text
    family = html.fromstring(page.text).xpath("//a[contains(., 'New family')]/@href")[0]
    assert html.fromstring(client.get(family).text).xpath(
        "//form[@class='steps']/*[@name='next']/@value"
    ) == [url]
    typed = {"name_en": "Options", "instrument": "option", "settlement": "cash", "settlement_days": 1}
    assert client.post(family, typed | {"expiry_rule": RULE, "next": url}).url == url

    sent = CHOICES | {"column": ["product_id", "name"], "family-3": "options"}
    client.post(url, sent)
    client.post(url, sent | {"import": "1"})
    added = {key: change.new for key, change in standing(draft).of(PRODUCT).items()}
    assert len(added) == 12 and {"share-futures:X.P0", "options:X.P1"} <= added.keys()
    assert {(each["tick"], each["currency"], each["contract_size"]) for each in added.values()} == {
        (None, "", None)
    }


def test_the_preview_names_families_and_leads_on_with_what_was_chosen(exchange, browse):
    draft, client = exchange.draft(), browse(exchange.editor)
    exchange.add(draft, FAMILY, code="all-options", name_en="Options", instrument="option", expiry_rule=RULE)
    url = receive(exchange.editor, "list.csv", LIST, "product", draft, None).get_absolute_url()
    sent = {"column": ["product_id", "name"], "family": "all-options"}
    assert client.post(f"{url}?page=2", sent).url == f"{url}?page=2"
    page = client.post(url, sent | {"next": f"{url}?status=faulty"}, follow=True)
    assert page.context["status"] == "faulty"
    cells = html.fromstring(page.text).xpath("//tr[td/span[contains(., 'With a problem')]]/td[4]")
    assert [each.text_content() for each in cells] == ["Options"] * 12

    client.post(url, sent | CHOICES)
    client.post(url, sent | CHOICES | {"import": "1"})
    page = client.get(url)
    assert "imported already" in page.text and 'name="import"' not in page.text


def test_months_without_a_number_of_contracts_are_named_before_the_import(staff, browse):
    draft = staff.draft()
    staff.add(draft, FAMILY, code="all", name_en="Grain futures", instrument="future", expiry_rule=RULE)
    content = b"product,name,contract months,number of contracts\nOAT,Oats,3 9,\nRYE,Rye,3 9,4\n"
    upload = receive(staff.editor, "list.csv", content, "product", draft, None, unspecified=True)
    client = browse(staff.editor)
    (warning,) = client.get(upload.get_absolute_url()).context["warnings"]
    assert "missing for OAT." in warning and "“Grain futures”" in warning
    import_table(staff.editor, upload)
    assert '"muted">Grain futures<' in client.get(f"{draft.get_absolute_url()}impact/").text
    staff.add(draft, HOURS, family="all", continuous="09:00-17:00")
    assert readable_subject(draft.events.filter(kind_name="hours").get().subject, "hours").startswith("Grain")


@pytest.mark.parametrize(("on_one_page", "folded", "counted"), [(500, 9, 0), (50, 0, 12)])
def test_many_findings_leave_the_changes_in_sight(
    exchange, browse, monkeypatch, on_one_page, folded, counted
):
    monkeypatch.setattr("amendments.views.amendments.ON_ONE_PAGE", on_one_page)
    draft, product = listed(exchange), in_force(PRODUCT, ALVF, MAY) | {"underlying": ""}
    added = {(PRODUCT, f"share-futures:A{n}"): product | {"product_id": f"A{n}"} for n in range(50)}
    put_changes(exchange.editor, draft, added)
    page = browse(exchange.editor).get(draft.get_absolute_url())
    above = html.fromstring(page.text).xpath("//*[@class='findings-above']//*[@data-finding]")
    assert [each.getparent().tag for each in above].count("details") == folded
    assert (len(above), page.context["margins"].elsewhere) == (12 - counted, counted)


def test_what_is_not_stated_can_wait_but_what_is_stated_stays(exchange, browse):
    exchange.enact(listed(exchange))
    key, rulebook = "share-futures:X.P0", Snapshot(MAY)
    bare = rulebook.get(PRODUCT, key)
    assert validated(PRODUCT, {"name": "Renamed"}, rulebook, bare)["tick"] is None
    with pytest.raises(ValidationError, match="needs it"):
        validated(PRODUCT, {"tick": "0.5"}, rulebook, bare)
    grid = Page(exchange, exchange.draft())
    grid.type(key, name="Renamed")
    assert standing(grid.draft).after.get(PRODUCT, key)["name"] == "Renamed"
    assert named(grid.type(ALVF, tick="")) == [(0, "tick")]
    emptied = read_grid(b"product,name,tick\nX.P0,Product 0,\nALVF,Allianz SE,\n")
    problems = preview_table(emptied, Destination(PRODUCT), rulebook, CHOICES).reading.problems
    assert [(each.line, each.column) for each in problems] == [(3, "tick")]

    page = browse(exchange.editor).get(reverse("record", args=[PRODUCT, key]), {"on": MAY})
    assert "What a tick is worth is not stated yet." in page.text
    assert sum(each.check == "unspecified" for each in check_rulebook(rulebook)) == 12
    client = browse(exchange.editor)
    checks = html.fromstring(client.get("/checks/", {"on": MAY}).text)
    (query,) = checks.xpath("//p[contains(., 'Not stated yet')]/a/@href")
    assert [each.check for each in client.get("/checks/" + query).context["page"]] == ["unspecified"] * 12


@pytest.mark.parametrize(
    "content", ["Product,Tick,Ccy,Size\nx.p0,0.5,USD,1", "ID,Product,Tick,Ccy,Size\nX.P0,Product 0,0.5,USD,1"]
)
def test_a_later_list_fills_in_the_figures_without_naming_the_family(exchange, content):
    draft = listed(exchange)
    exchange.add(draft, FAMILY, code="options", name_en="Options", instrument="option", expiry_rule=RULE)
    rulebook = standing(draft).after
    (row,) = preview_table(read_grid(content.encode()), Destination(PRODUCT), rulebook, {}).outcomes
    assert (row.status, row.key) == ("changed", "share-futures:X.P0")
    assert (row.new["name"], row.new["tick"]) == ("Product 0", "0.5")


@pytest.mark.parametrize("route", ["checks/", "before-submitting/"])
def test_one_box_acknowledges_warnings_that_are_alike(exchange, browse, route):
    draft, client = listed(exchange), browse(exchange.editor)
    url = draft.get_absolute_url() + route
    page = html.fromstring(client.get(url).text)
    assert page.text_content().count("Not stated yet") == 1
    (box,) = page.xpath("//input[@name='finding'][contains(@aria-label, 'Not stated yet')]/@value")
    client.post(url, {"finding": box})
    assert "unspecified" not in {each.check for each in open_findings(draft, standing(draft))}


def test_the_real_products_expire_on_their_known_dates(staff):
    draft = staff.draft()
    staff.add(draft, FAMILY, code="all", name_en="All", instrument="future", expiry_rule=RULE)
    holidays, products = (shared(f"expiries/{name}.csv").read_bytes() for name in ("holidays", "products"))
    import_calendars(staff.editor, receive(staff.editor, "holidays.csv", holidays, HOLIDAY_LIST, draft, None))
    choices = CHOICES | {"family": "all"}
    import_table(
        staff.editor, receive(staff.editor, "products.csv", products, "product", draft, None, **choices)
    )
    rulebook = standing(draft).after
    assert len(rulebook.records(PRODUCT)) == 75
    datings, tried = Datings(rulebook), 0
    for name in ("known-dates", "known-dates-eurex"):
        for row in csv.DictReader(shared(f"expiries/{name}.csv").read_text().splitlines()):
            dating = datings.of(rulebook.get(PRODUCT, "all:" + row["product"].upper().replace(":", ".")))
            found = expiry(row["contract"], dating.rule, dating.calendar)
            assert found.last_trading_day == date.fromisoformat(row["last_trading_day"]), row
            tried += 1
    assert tried == 1656


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("Rules of the Grain Market\n\n1 Scope\nThey bind members.\n", "Rules of the Grain Market"),
        ("DRAFT\n\nGrain Rules\n\n1 Scope\nThey bind members.\n", "Grain Rules"),
        ("Chapter 7 Oat Futures\n\n701 Scope\nIt binds members.\n\n702 Size\nIt is a ton.\n", "Oat Futures"),
        ("1 Scope\nThey bind members.\n\n2 Fees\nMembers pay them.\n", "Rules v2"),
    ],
)
def test_a_new_document_takes_the_title_that_its_file_gives(staff, text, title):
    document = preview_text(
        receive(staff.editor, "rules-v2.txt", text.encode(), RULE_TEXT, None, MAY)
    ).document
    assert (document["title_en"], document["code"]) == (title, "rules-v2")


def test_a_rulebook_that_only_underlines_is_not_offered_as_a_redline(exchange):
    data = shared("rulebooks/finos-ip-policy.pdf").read_bytes()
    preview = preview_text(receive(exchange.editor, "policy.pdf", data, RULE_TEXT, None, MAY))
    assert preview.source.has_insertions and not preview.redline.is_offered


@pytest.mark.parametrize("route", ["imports", "import-calendar"])
def test_the_files_of_a_first_load_go_into_one_draft(staff, browse, route):
    draft = staff.draft()
    page = html.fromstring(browse(staff.editor).get(reverse(route)).text)
    assert page.xpath("//select[@name='amendment']/option[@selected]/@value") == [draft.reference]


def test_the_overview_releases_the_first_rulebook(exchange, browse):
    (step,) = [each for each in steps_for(exchange.publisher) if each.release]
    assert not any(each.release for each in steps_for(exchange.editor))
    client, url = browse(exchange.publisher), reverse("release", args=[step.release.reference])
    assert url in client.get("/").text
    client.post(url)
    assert [each.done for each in steps_for(exchange.publisher) if each.label == step.label] == [True]


def test_a_delisting_names_who_left_a_row_of_hours_not_who_stays(exchange, browse):
    draft = exchange.draft()
    exchange.add(draft, HOURS, family="share-futures", products="ALVF BASF", continuous="09:00-17:00")
    url = f"{draft.get_absolute_url()}edit-many/products/"
    page = browse(exchange.editor).post(url, {"key": ALVF, "action": "end"}, follow=True)
    assert "Changed along with it: Trading hours (ALVF taken out of a row)." in page.text


def test_a_sentence_links_the_amendments_that_it_names():
    assert with_amendments_linked(f"<b>A-{TODAY.year}-001.") == (
        f'&lt;b&gt;<a href="/amendments/A-{TODAY.year}-001/circular/">A-{TODAY.year}-001</a>.'
    )
