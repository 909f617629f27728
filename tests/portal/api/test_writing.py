from decimal import Decimal
from itertools import product

from amendments.market_data.models import Price
from amendments.models import Amendment, Event
from products.declarations import PRODUCT
from products.kinds import kinds
from tests.exchange import ABBF, ALVF, MAY, in_force

DETAILS = {"title": "New\nticks", "reason": "Demand.", "effective": "2009-05-04"}
PRICE = {"code": "alv", "day": "2009-03-31", "price": "63.26"}


def test_a_draft_is_started_filled_and_submitted(exchange, api):
    editor = api(exchange.editor)
    started = editor.post("/amendments", DETAILS).json()
    assert (started["title"], started["status"]) == ("New ticks", "draft")
    at, new = f"/amendments/{started['reference']}", in_force(PRODUCT, ALVF, MAY) | {"product_id": "NEWF"}
    assert editor.post(f"{at}/submit").status_code == 409
    assert editor.post(f"{at}/records/products", {"values": new}).json()["key"] == "share-futures:NEWF"
    assert editor.patch(f"{at}/records/products/{ALVF}", {"values": {"tick": "0.050"}}).status_code == 200
    assert editor.delete(f"{at}/records/products/{ABBF}").json()["after"] is None
    assert editor.delete(f"{at}/changes/products/{ABBF}").json()["after"]["name"] == "ABB Ltd."
    assert editor.patch(at, {"title": "Ticks"}).json()["title"] == "Ticks"
    assert editor.get(f"{at}/findings").status_code == 200
    assert editor.post(f"{at}/submit").json()["status"] == "review"
    amendment = exchange.enact(Amendment.objects.get(title="Ticks"))
    assert in_force(PRODUCT, ALVF, MAY)["tick"] == "0.05" and in_force(PRODUCT, ABBF, MAY)
    assert Event.objects.get(amendment=amendment, action="draft.changed").actor == exchange.editor
    assert editor.post(f"{at}/discard").json()["code"] == "refused"


def test_an_edit_does_not_overwrite_one_it_has_not_seen(exchange, api):
    draft, patch = exchange.draft(), api(exchange.editor).patch
    at = f"/amendments/{draft.reference}/records/products/{ALVF}"
    seen = patch(at, {"values": {"tick": "0.05"}}).json()["fingerprint"]
    assert patch(at, {"values": {"tick": "0.1"}, "seen": seen}).status_code == 200
    assert patch(at, {"values": {"tick": "0.2"}, "seen": seen}).json()["code"] == "overtaken"


def test_only_an_editor_writes(exchange, api):
    at, other = f"/amendments/{exchange.draft().reference}", api(exchange.administrator)
    answers = [
        other.post("/amendments", DETAILS),
        other.patch(f"{at}/records/products/{ALVF}", {"values": {"tick": "1"}}),
        other.post(f"{at}/submit"),
        other.post("/prices", {"items": [PRICE]}),
    ]
    assert {each.json()["code"] for each in answers} == {"forbidden"}


def test_prices_are_entered_all_or_none_and_posting_twice_changes_nothing(exchange, api):
    editor = api(exchange.editor)
    refused = editor.post("/prices", {"items": [PRICE, PRICE | {"price": "-1"}]}).json()
    assert refused["problems"][0]["field"] == "items.1.price" and not Price.objects.exists()
    assert [editor.post("/prices", {"items": [PRICE]}).json()["recorded"] for _ in "12"] == [1, 0]
    assert Price.objects.get().price == Decimal("63.26")
    assert editor.get("/prices?code=ALV").json()["items"][0]["price"] == "63.26"


def test_a_dividend_is_entered_and_read_back(exchange, api):
    dividend = {"underlying": "ALV", "ex_date": "2009-04-30", "amount": "3.5", "currency": "EUR"}
    assert api(exchange.editor).post("/dividends", {"items": [dividend]}).json() == {"recorded": 1}
    (read,) = api(exchange.reader).get("/dividends?since=2009-04-30").json()["items"]
    assert read.items() >= (dividend | {"special": False, "form": "cash"}).items()


def test_every_error_has_one_shape_and_names_its_cause(exchange, api):
    editor = api(exchange.editor)
    record = f"/amendments/{exchange.draft().reference}/records/products/{ALVF}"
    for answer, status, cause in (
        (editor.get("/nothing"), 404, "no such address"),
        (editor.get("/"), 404, "no such address"),
        (editor.delete("/kinds"), 405, "GET"),
        (editor.post("/amendments", "{"), 400, "line 1"),
        (editor.post("/amendments", "[" * 100_000), 400, "JSON"),
        (editor.post("/amendments", DETAILS | {"title": "\ud800"}), 400, "surrogate"),
        (editor.post("/amendments", DETAILS | {"titel": "x"}), 422, "titel: "),
        (editor.post("/amendments", DETAILS | {"effective": "2009-01-05"}), 422, "retroactive_reason: "),
        (editor.get("/records/products?on=4.5.2009"), 422, "not a date"),
        (editor.get("/records/products?where=tick=1"), 422, "family, group, currency"),
        (editor.patch(record, {"values": {"tick": 0.1}}), 400, '"0.1"'),
        (editor.patch(record, {"values": {"group": "DE99"}}), 422, "values.group: "),
        (editor.patch(record, {"values": {"dividend_bars_exercise": "no"}}), 422, "true or false"),
    ):
        assert answer.json().keys() == {"code", "message", "problems"}
        assert answer.status_code == status and cause in answer.json()["message"], answer.json()


def test_a_fault_has_that_shape_too_and_tells_nothing(exchange, api, monkeypatch):
    monkeypatch.setattr("portal.api.routes.records.kinds", lambda: 1 / 0)
    answer = api(exchange.reader).get("/kinds")
    assert (answer.status_code, answer.json()["code"]) == (500, "server_error") and "zero" not in answer.text


def test_no_field_of_any_kind_fails_on_a_value_of_the_wrong_type(exchange, api):
    at, post = f"/amendments/{exchange.draft().reference}/records", api(exchange.editor).post
    for kind, value in product(kinds(), [None, 7, "x", ["x"], True, {}]):
        switches = {name for name, each in kind.attributes.items() if isinstance(each.default, bool)}
        answer = post(
            f"{at}/{kind.slug}", {"values": dict.fromkeys(kind.attributes.keys() - switches, value)}
        )
        assert answer.status_code in (201, 422), kind.slug
