import hashlib

from django.db import connection
from django.test.utils import CaptureQueriesContext

from amendments.circulars.covers import circular_of, new_circular, save_cover
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_job
from amendments.workflow.motions import confirm, propose
from products.declarations import PRODUCT
from products.kinds import kinds
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY


def test_every_kind_is_read_page_by_page(exchange, api):
    reader = api(exchange.reader)
    assert [each["kind"] for each in reader.get("/kinds").json()] == [kind.slug for kind in kinds()]
    for kind in kinds():
        read, offset = {}, 0
        while offset is not None:
            page = reader.get(f"/records/{kind.slug}", {"limit": 2, "offset": offset}).json()
            read |= {item["key"]: item["values"] for item in page["items"]}
            offset = page["next_offset"]
        assert read == Snapshot(TODAY).records(kind) and page["count"] == len(read)


def test_a_record_is_read_by_date_with_decimals_as_strings(exchange, api):
    exchange.enact(exchange.end(exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"), PRODUCT, ABBF))
    get = api(exchange.reader).get
    ticks = [get(f"/records/products/{ALVF}", {"on": day}).json()["values"]["tick"] for day in (TODAY, MAY)]
    assert ticks == ["0.01", "0.05"]
    assert [get(f"/records/products/{ABBF}", {"on": day}).status_code for day in (TODAY, MAY)] == [200, 404]
    versions = get(f"/records/products/{ALVF}/versions").json()["items"]
    assert [each["valid_to"] for each in versions] == ["2009-05-04", None]
    assert [each["key"] for each in get("/records/products?where=group=CH02").json()["items"]] == [ABBF]


def test_contracts_are_those_listed_on_the_day(exchange, api):
    (product,) = api(exchange.reader).get("/contracts", {"on": MAY, "product_id": "ALVF"}).json()["items"]
    june = product["contracts"][1]
    assert (len(product["contracts"]), product["contracts"][-1]["month"]) == (15, "2011-12")
    assert (june["last_trading_day"], june["close"], june["contract_size"]) == ("2009-06-19", "17:45", "100")


def test_a_reader_sees_no_draft(exchange, api):
    draft, get = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"), api(exchange.reader).get
    assert [each["reference"] for each in get("/amendments").json()["items"]] == [exchange.first.reference]
    assert get("/amendments?status=draft").json()["count"] == 0
    assert get(f"/amendments/{draft.reference}/changes").status_code == 404
    exchange.enact(draft)
    (change,) = get(f"/amendments/{draft.reference}/changes").json()["items"]
    assert (change["before"]["tick"], change["after"]["tick"]) == ("0.01", "0.05")


def test_only_published_circulars_are_given_with_their_files(exchange, api, quick_pdfs):
    amendment = exchange.enact(exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"))
    save_cover(exchange.publisher, new_circular([]), [], title={"en": "Unsent"}, body={"en": "Text."})
    run_job(publish(exchange.publisher, *circular_of(amendment)).pk)
    get = api(exchange.reader).get
    (circular,) = get("/circulars").json()["items"]
    assert (circular["number"], circular["amendments"]) == ("001/09", [amendment.reference])
    file = circular["files"][0]
    assert hashlib.sha256(get(file["url"].removeprefix("/api/v1")).content).hexdigest() == file["sha256"]
    assert get("/circulars", {"since": MAY}).json()["count"] == 0


def test_a_mirror_that_follows_the_feed_agrees_after_every_decision(exchange, api):
    get, mirror, asked = api(exchange.reader).get, {}, {"limit": 3}

    def catch_up():
        decisions, more = [], True
        while more:
            answer = get("/feed", asked).json()
            mirror.update({(each["kind"], each["key"]): each["versions"] for each in answer["items"]})
            decisions += [each["decision"] for each in answer["items"]]
            asked["after"], more = answer["cursor"], answer["more"]
        for day in (TODAY, MAY, JUNE, JULY):
            assert {
                target: each["values"]
                for target, versions in mirror.items()
                for each in versions
                if each["valid_from"] <= str(day) < (each["valid_to"] or "9")
            } == {
                (kind.slug, key): values
                for kind in kinds()
                for key, values in Snapshot(day).records(kind).items()
            }
        return decisions

    assert catch_up() == ["approved"] * exchange.first.changes.count()
    first = exchange.end(exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"), PRODUCT, ABBF)
    assert catch_up() == []
    exchange.enact(first)
    exchange.enact(exchange.change(exchange.draft(JULY), PRODUCT, ALVF, name="Allianz"))
    assert catch_up() == ["approved"] * 3
    confirm(exchange.approver, propose(exchange.editor, first, "Later.", JUNE))
    assert catch_up() == ["postponed"] * 2
    confirm(exchange.approver, propose(exchange.editor, first, "Never."))
    assert catch_up() == ["withdrawn"] * 2


def test_a_cursor_from_another_chain_is_refused(exchange, api):
    assert api(exchange.reader).get("/feed?after=1-1-000000000000").json()["code"] == "refused"


def test_the_queries_do_not_grow_with_the_page(exchange, api):
    get = api(exchange.reader).get

    def queries(path, limit):
        get(path)
        with CaptureQueriesContext(connection) as made:
            assert len(get(path, {"limit": limit}).json()["items"]) == limit
        return len(made)

    for path in ("/records/products", "/contracts"):
        assert queries(path, 1) == queries(path, 4)
