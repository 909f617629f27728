import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from amendments.checks.running import check_draft
from amendments.circulars.composing import circular_paper, default_summary, version_date
from amendments.circulars.covers import new_circular, save_cover
from amendments.circulars.models import Circular
from amendments.circulars.papers.word import as_docx
from amendments.errors import Refusal
from amendments.imports.text.matching import preview_text
from amendments.imports.text.round_trip import draft_text
from amendments.imports.uploads import receive
from amendments.redlining import Section, build_redline
from amendments.redlining.html import blocks_html
from amendments.rulebook.data_timeline import provision_history
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.history import compare_dates
from amendments.timeline.planning import plan_approval, plan_postponement, plan_withdrawal
from amendments.timeline.standing import standing
from products.declarations import OWN_FIELD, PRODUCT
from tests.amendments.own_data.defining import block_sizes
from tests.circulars import published
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY
from tests.papers import pdf_marks
from tests.word_files import edited

TICK = "{<tick of product share-futures:ALVF>}"
TABLE = "{<table of products: product_id, contract_size, group.market; group = DE01>}"
TEXT = f"(1) Allianz moves in steps of {TICK}.\n{TABLE}\n(2) So it ends."
GERMAN = f"(1) Allianz ändert sich um {TICK}.\n{TABLE}\n(2) So endet es."


def write(exchange, day=MAY, english=TEXT, german=GERMAN):
    key = exchange.provision("1.6.2")
    return exchange.change(exchange.draft(day), PROVISION, key, body_en=english, body_de=german)


def printed(redline):
    items = [item for document in redline.documents for item in document.items]
    return "".join(blocks_html(item.blocks) for item in items if isinstance(item, Section))


def found(draft, check):
    return [(each.severity, each.message) for each in check_draft(standing(draft)) if each.check == check]


def test_a_change_of_the_data_alone_amends_the_provision(exchange, browse, letterhead):
    first = exchange.enact(write(exchange))
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.5")
    assert "<del>0,01</del><ins>0,5</ins>" in printed(build_redline(standing(draft), "de"))
    for route in ("amendment-redline", "draft-rulebook"):
        assert (
            "<del>0.01</del><ins>0.5</ins>"
            in browse(exchange.editor).get(reverse(route, args=[draft.reference])).text
        )
    assert "1.6.2 “Term” is reworded" in default_summary(Circular(), [draft])
    both = [first, exchange.enact(draft)]
    circular = published(exchange, save_cover(exchange.editor, new_circular(both), both), both)
    words = pdf_marks(circular.file("pdf", "de").read())
    assert [("um", None), ("0,01", "through"), ("0,5", "under")] in [
        words[n : n + 3] for n in range(len(words))
    ]
    exchange.enact(exchange.change(exchange.draft(JULY), PRODUCT, ABBF, tick="0.5"))
    assert "<del>0.01</del><ins>0.5</ins>" in printed(build_redline(compare_dates(MAY, JULY)))
    assert version_date("specifications", JUNE) == JUNE
    stages = provision_history(exchange.provision("1.6.2"))
    assert [(each.amendment, each.until) for each in stages] == [
        (exchange.first, MAY),
        (first, JUNE),
        (draft, None),
    ]


def test_a_record_is_left_out_only_where_a_table_has_told_all_of_its_change(exchange):
    key = exchange.provision("1.6.2")
    first = exchange.end(write(exchange), PROVISION, exchange.provision("A"))
    exchange.change(first, PROVISION, exchange.provision("1.6.1"), body_en="None.", body_de="Keine.")
    exchange.enact(first)
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, contract_size="10")
    exchange.end(draft, PRODUCT, "share-futures:BASF")
    redline = build_redline(standing(draft))
    assert [item.key for item in redline.documents[0].items if getattr(item, "op", "") == "change"] == [key]
    assert "<del>100</del> <ins>10</ins>" in printed(redline) and "<del>BASF</del>" in printed(redline)
    assert "Market XETR" in printed(redline) and "SIEF" not in printed(redline)
    assert "SIEF" in printed(build_redline(standing(draft), whole_tables=True))
    assert not redline.tables
    assert build_redline(standing(draft), every_record=True).tables
    exchange.change(draft, PRODUCT, ALVF, underlying="ALV2")
    assert build_redline(standing(draft)).tables


def test_a_typed_figure_is_warned_of_and_taking_it_from_the_data_tells_members_nothing(exchange, browse):
    typed = "- 0.01 for Allianz SE and BASF SE;\n- 100 shares for ABB Ltd., see number 1.6.1."
    exchange.enact(write(exchange, MAY, typed, typed.replace("0.01", "0,01")))
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ABBF, tick="1")
    assert found(draft, "typed-figure") == []
    exchange.change(draft, PRODUCT, ALVF, tick="1")
    ((_warning, message),) = found(draft, "typed-figure")
    assert "says 0.01, but “Minimum price change of ALVF Allianz SE” becomes 1." in message
    exchange.change(draft, PROVISION, exchange.provision("1.6.2"), body_en=typed.replace("0.01", TICK))
    assert "also given for BASF SE" in found(draft, "shared-value")[0][1]
    assert "English shows from the data what German does not" in found(draft, "data-languages")[0][1]

    swap = write(exchange, JUNE, *[typed.replace("0.01", TICK)] * 2)
    assert not circular_paper(Circular(), [swap], "de").attachments
    assert "1.6.2" not in default_summary(Circular(), [swap])
    page = browse(exchange.editor).get(reverse("amendment-redline", args=[swap.reference])).text
    assert "Now shown from the data: Minimum price change of ALVF Allianz SE" in page
    assert "<del>0.01" not in page


def test_no_decision_leaves_a_provision_without_its_data(exchange):
    listing = exchange.draft(MAY)
    exchange.add(
        listing,
        PRODUCT,
        family="share-futures",
        product_id="NEWF",
        name="New",
        tick="1",
        contract_size="1",
        currency="EUR",
    )
    exchange.enact(listing)
    text = f"{TICK} and {TICK.replace('ALVF', 'NEWF')}"
    showing = exchange.enact(write(exchange, JUNE, text, text))
    for plan in (plan_withdrawal(listing), plan_postponement(listing, JULY)):
        (obstacle,) = plan.obstacles
        assert obstacle.message.startswith(
            "1.6.2 Term, on 2 June 2009: It shows “Minimum price change” of NEWF"
        )
        assert obstacle.other == showing.reference
    earlier = exchange.end(exchange.draft(MAY), PRODUCT, ALVF)
    assert (
        "ALVF Allianz SE, which is not in force"
        in plan_approval(earlier, standing(earlier)).obstacles[0].message
    )
    later = exchange.end(exchange.draft(JULY), PRODUCT, ALVF)
    assert [severity for severity, _message in found(later, "shown-data")] == ["error"]
    assert "not in force" in printed(build_redline(standing(later)))
    with pytest.raises(Refusal, match="not in force"):
        exchange.enact(later)
    slips = write(exchange, JULY, TABLE.replace("contract_size", "size"), TABLE.replace("DE01", "DE01, XX01"))
    assert [severity for severity, _message in found(slips, "shown-data")] == ["error", "warning"]
    with pytest.raises(ValidationError, match="names no data"):
        write(exchange, JULY, "{<tick>}")


def test_counsel_gets_words_and_the_draft_keeps_its_data(exchange):
    draft = exchange.change(write(exchange), PRODUCT, ALVF, tick="0.25")
    sent = as_docx(draft_text(draft.reference, "en"))

    def returned(old="", new=""):
        content = edited(sent, lambda xml: xml.replace(old, new))
        preview = preview_text(receive(exchange.editor, "back.docx", content, "text", draft, None))
        cautions = [each.caution for each in preview.matches if each.caution]
        return [each["body_en"] for each in preview.records.values()], cautions

    assert returned() == ([], [])
    assert returned("moves", "trades") == ([TEXT.replace("moves", "trades")], [])
    bodies, (caution,) = returned("0.25", "0.3")
    assert bodies == [TEXT.replace(TICK, "0.3")]
    assert "Minimum price change of ALVF Allianz SE" in caution


def test_an_own_table_is_shown_and_its_columns_cannot_go_meanwhile(exchange, browse):
    table = "{<table of table-block-sizes: own_product.name, own_minimum_size; own_product.group = DE01>}"
    text = f"At least {{<own_minimum_size of table.block-sizes block-sizes:{ALVF}>}}.\n{table}"
    first = write(exchange, MAY, text, text)
    sizes = block_sizes(exchange, first)
    row = exchange.add(first, sizes, own_product=ALVF, own_minimum_size="250")
    exchange.add(first, sizes, own_product=ABBF, own_minimum_size="100")
    picker = browse(exchange.editor).get(reverse("showable", args=[first.reference]), {"source": table[2:-2]})
    assert picker.json()["count"] == "1 row"
    assert ["own_product.group", "DE01", "Product: Group ID: DE01"] in picker.json()["conditions"]
    exchange.enact(first)
    draft = exchange.change(exchange.draft(JUNE), sizes, row, own_minimum_size="2.5")
    redline = build_redline(standing(draft), "de")
    assert printed(redline).count("<ins>2,5</ins>") == 2 and "Mindestgröße" in printed(redline)
    assert not redline.tables
    (column,) = standing(draft).after.where(OWN_FIELD, "code", ["minimum_size"])
    removal = exchange.end(exchange.draft(JUNE), OWN_FIELD, column)
    assert found(removal, "shown-data") == [
        ("error", "It shows “Block sizes” by the field “Minimum size”, which is not in force.")
    ]
