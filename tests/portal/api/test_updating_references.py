from amendments.rulebook.declarations import PROVISION
from tests.exchange import MAY, in_force


def test_renumbering_through_the_api_offers_the_references_and_the_other_language(exchange, api):
    editor, draft, key = api(exchange.editor), exchange.draft(), exchange.provision("1.6.3")
    at = f"/amendments/{draft.reference}"
    body = in_force(PROVISION, key, MAY)["body_en"].replace("(3)", "(4)").replace("(2)", "(2) New.\n(3)")
    editor.patch(f"{at}/records/provisions/{key}", {"values": {"body_en": body}})
    stale = editor.get(f"{at}/references").json()["fingerprint"]
    editor.patch(f"{at}/records/provisions/{exchange.provision('1.6')}", {"values": {"number": "1.7"}})

    offer = api(exchange.approver).get(f"{at}/references").json()
    assert (offer["count"], offer["left"]) == (2, [])
    assert [(each["title"], each["old"], each["new"]) for each in offer["references"][:2]] == [
        ("1.6.2 Term", "number 1.6.3 paragraph 2", "number 1.7.3 paragraph 3"),
        ("1.6.2 Term", "Ziffer 1.6.3 Absatz 2", "Ziffer 1.7.3 Absatz 3"),
    ]
    assert [each["new"] for each in offer["numbering"]] == ["1.7.1", "1.7.2", "1.7.3", "(2)", "(3)", "(4)"]
    assert api(exchange.reader).get(f"{at}/references").status_code == 403
    assert api(exchange.approver).post(f"{at}/references", {}).status_code == 403
    assert editor.post(f"{at}/references", {"seen": stale}).status_code == 412

    counts = [
        editor.post(f"{at}/references", {"seen": offer["fingerprint"]}).json()["count"] for _ in range(2)
    ]
    assert counts == [2, 0]
    assert {each["check"] for each in editor.get(f"{at}/findings").json()} == {"translation"}
    exchange.enact(draft)
    assert in_force(PROVISION, key, MAY)["body_de"].startswith(
        "(1) Der Handel endet am Tag nach Absatz 3.\n(2) New.\n(3) D"
    )


def test_the_findings_name_a_reference_that_blocks_approval(exchange, api):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.3"), number="1.6.4")
    findings = api(exchange.editor).get(f"/amendments/{draft.reference}/findings").json()
    (obstacle,) = [each for each in findings if each["check"] == "obstacle"]
    assert obstacle["severity"] == "error" and "number 1.6.3 paragraph 2" in obstacle["message"]
