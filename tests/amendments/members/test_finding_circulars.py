"""Circulars are found by what they change, and each family has a feed."""

import re
from datetime import date

from lxml import etree

from amendments.rulebook.declarations import PROVISION
from products.declarations import ADJUSTMENT_RULES, FAMILY, GROUP, HOLIDAY, HOURS, PRODUCT
from tests.amendments.members.telling import action, closing, decide, members, page, tell  # noqa: F401
from tests.circulars import information, published
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY

# ruff: noqa: F811


def numbers(words):
    return sorted({int(each) for each in re.findall(r"(?<!CA )\b0(\d\d)/09 ·", words)})


def test_by_product_group_and_provision_also_where_the_cover_names_none(members, client, monkeypatch):
    monkeypatch.setattr("amendments.circulars.publishing.printed_summary", lambda *_: "See the attachment.")
    tell(members, members.change(members.draft(MAY), PRODUCT, ABBF, name="Asea Zürich"))  # 1
    tell(members, members.change(members.draft(JUNE), GROUP, "CH02", market="Market Bern"))  # 2
    own_hours = members.draft(JUNE)
    members.add(own_hours, HOURS, family="share-futures", groups="DE01", continuous="09:00-17:00")
    tell(members, own_hours)  # 3
    tell(members, members.change(members.draft(JULY), HOURS, members.hours, trading_until="17:30"))  # 4
    heading = {"heading_en": "Maturity", "heading_de": "Fälligkeit"}
    text = tell(
        members, members.change(members.draft(MAY), PROVISION, members.provision("1.6.2"), **heading)
    )  # 5
    tell(members, text, decide(members, text, JUNE))  # 6
    published(members, information(members))  # 7
    for query, found in {
        "ABBF": [1, 2, 4],
        "abb ltd": [1, 2, 4],
        "zurich": [1, 2, 4],
        "ALVF": [3],
        "Allianz attachment": [3],
        "Allianz Zürich": [],
        "CH02": [2],
        "DE01": [3],
        "CH0": [],
        "1.6.2": [5, 6],
        "1.6": [5, 6],
        "6.2": [],
        "1.6.1": [],
        "Laufzeit": [5, 6],
        "maturity": [5, 6],
        '"Annex A"': [1, 2],
        "friday": [7],
    }.items():
        assert (query, numbers(page(f"?q={query}"))) == (query, found)
    why = page("?q=ABBF")
    assert "Affects ABBF Asea Zürich (formerly ABBF ABB Ltd.)" in why
    assert "(Group CH02)" in why and "(Trading hours)" in why
    client.force_login(members.reader)
    of_staff = client.get("/circulars/?q=ABBF")
    assert [each.number for each in of_staff.context["page"]] == ["004/09", "002/09", "001/09"]
    assert "(Group CH02)" in of_staff.text


def test_by_a_product_whose_expiry_a_general_holiday_moves(members, monkeypatch):
    monkeypatch.setattr("amendments.circulars.publishing.printed_summary", lambda *_: "See the attachment.")
    tell(members, members.end(members.draft(MAY), PRODUCT, ABBF))  # 1
    moving = tell(members, closing(members, date(2009, 6, 19), JUNE))  # 2
    tell(members, closing(members, date(2009, 7, 7), JUNE))  # 3
    tell(members, closing(members, date(2020, 6, 19), JULY))  # 4: a contract that is not listed yet
    yearly = members.draft(JULY)
    members.add(yearly, HOLIDAY, name_en="Founding day", name_de="Gründungstag", month=8, day=20)
    tell(members, yearly)  # 5
    found, product = page("?q=ALVF"), page(f"products/{ALVF}/")
    assert numbers(found) == [2, 4, 5] and "Affects ALVF Allianz SE (Holiday)" in found
    assert numbers(page("?q=ABBF")) == [1]
    assert "002/09 A closed day Effective 2 June 2009 · Holiday" in product and "003/09" not in product
    tell(members, moving, decide(members, moving))  # 6
    assert numbers(page("?q=ALVF")) == [2, 4, 5, 6]
    assert "A closed day Withdrawn · Holiday" in page(f"products/{ALVF}/")


def test_a_family_has_a_feed_of_what_concerns_it(members, client):
    draft = members.draft(TODAY)
    members.add(draft, FAMILY, code="bonds", name_en="Bond futures", instrument="future")
    tell(members, draft)
    rules = members.draft(TODAY)
    members.add(rules, ADJUSTMENT_RULES, family="share-futures", stated_in=members.provision("1.6"))
    tell(members, rules)
    tell(
        members, members.change(members.draft(), PROVISION, members.provision("1.6.2"), heading_en="Maturity")
    )
    tell(members, closing(members, date(2009, 6, 19)))
    tell(members, action(members, MAY, type="split", held="1", new="2"))

    def entries(family):
        feed = etree.fromstring(client.get(f"/public/families/{family}/feed.atom").content)
        return [each.text.partition("/")[0] for each in feed.iterfind("{*}entry/{*}title")]

    assert entries("bonds") == ["004", "001"]
    assert entries("share-futures") == ["CA 001", "004", "003", "002"]
    assert "CA 001/09" in page("?q=Allianz") and "CA 001/09" not in page("?q=Siemens")
    assert numbers(page("?family=bonds")) == [1, 4]
    for address in ("?family=share-futures", "products/?family=share-futures", f"products/{ABBF}/"):
        links = etree.HTML(client.get(f"/public/{address}").text).xpath("//link[@rel='alternate']/@href")
        assert links[0] == "/public/families/share-futures/feed.atom"
    assert client.get("/public/families/none/feed.atom").status_code == 404


def test_by_a_provision_whose_data_changes(members, monkeypatch):
    monkeypatch.setattr("amendments.circulars.publishing.printed_summary", lambda *_: "See the attachment.")
    sign = f"{{<tick of product {ALVF}>}}"
    text = {"body_en": f"The tick is {sign}.", "body_de": f"Der Tick ist {sign}."}
    tell(members, members.change(members.draft(TODAY), PROVISION, members.provision("1.6.1"), **text))
    tell(members, members.change(members.draft(MAY), PRODUCT, ALVF, tick="0.05"))
    tell(members, members.change(members.draft(JUNE), PRODUCT, ALVF, name="Allianz AG"))
    assert numbers(page("?q=1.6.1")) == [1, 2]
