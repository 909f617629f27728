from django.urls import reverse

from amendments.drafting.records import change_record
from amendments.grid.closing import move_close
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.review import return_to_editors
from portal.audit.answer import texts
from portal.audit.in_force import in_force_answer
from portal.audit.provenance import provenance_answer
from products import clock
from products.declarations import GROUP, PRODUCT
from tests.amendments.rulebook.test_shown_data import TEXT, write
from tests.exchange import ALVF, JUNE, MAY, person
from tests.portal.api.conftest import api as api
from tests.portal.search.test_searching import titles


def test_review_history_audit_search_and_api_have_the_text_as_it_reads(exchange, browse, api):
    key = exchange.provision("1.6.2")
    first = exchange.change(write(exchange), PRODUCT, ALVF, tick="0.25")
    change = browse(exchange.editor).get(reverse("change", args=[first.reference, PROVISION, key])).text
    assert "0,25" in change and "Now shown from the data" in change and "{&lt;" not in change
    exchange.enact(first)
    draft = exchange.submit(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.5"))
    return_to_editors(exchange.approver, draft, "Too fine.")
    exchange.submit(exchange.change(draft, PRODUCT, ALVF, tick="0.75"))
    assert (
        "<del>0,5</del><ins>0,75</ins>"
        in browse(exchange.approver).get(reverse("review", args=[draft.reference])).text
    )
    exchange.enact(draft)

    assert (
        "<del>0.25</del><ins>0.75</ins>"
        in browse(exchange.reader).get(reverse("record", args=[PROVISION, key])).text
    )
    latest = texts(next(provenance_answer(PROVISION, key, JUNE).parts[1].rows()))
    assert latest[1] == "(1) Allianz moves in steps of 0.25. → (1) Allianz moves in steps of 0.75."
    assert latest[3].startswith(draft.reference) and latest[4].startswith("editor")
    assert len(in_force_answer(PROVISION, JUNE, clock.now(), "steps 0.75", False).parts[0]) == 1
    assert [titles(exchange.reader, "steps 0.75", day) for day in (MAY, JUNE)] == [[], ["1.6.2 Term"]]
    read = api(exchange.reader).get(f"/records/provisions/{key}?on={JUNE}").json()
    assert read["values"]["body_en"] == TEXT
    assert read["as_read"]["body_de"].startswith("(1) Allianz ändert sich um 0,75.\n| ")


def test_each_sentence_is_credited_to_whoever_made_it_read_so(exchange):
    text = (
        f"(1) It moves by {{<tick of product {ALVF}>}}.\n(2) It closes at {{<hours.close of group DE01>}}.\n"
        f"(3) It has {{<contract_size of product {ALVF}>}} shares."
    )
    exchange.enact(write(exchange, MAY, text, text))
    key, draft = exchange.provision("1.6.2"), exchange.draft(JUNE)
    for name, kind, record, typed in (
        ("tina", PRODUCT, ALVF, {"tick": "0.5"}),
        ("walter", PROVISION, key, {"body_en": text.replace("It has", "It covers")}),
        ("ursula", PRODUCT, ALVF, {"name": "Allianz AG"}),
    ):
        change_record(person(name, Role.EDITOR), draft, kind, record, typed)
    move_close(exchange.editor, draft, GROUP, "DE01", "18:00")
    exchange.enact(draft)
    latest = [texts(row) for row in provenance_answer(PROVISION, key, JUNE).parts[1].rows()][:3]
    assert [(row[1].split(" → ")[1], row[4].split()[0].strip(";,")) for row in latest] == [
        ("(1) It moves by 0.5.", "tina"),
        ("(2) It closes at 18:00.", "editor"),
        ("(3) It covers 100 shares.", "walter"),
    ]
