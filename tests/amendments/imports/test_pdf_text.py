"""What a PDF's text arrives as. Each test also proves that all its characters are accounted for."""

import io
import random
from datetime import date

import pypdfium2 as pdfium
import pytest
import weasyprint
from PIL import Image
from weasyprint import HTML

from amendments.circulars.papers.html import for_print
from amendments.circulars.papers.model import Attachment, Paper
from amendments.circulars.papers.pdf import as_pdf
from amendments.imports.files import Unreadable
from amendments.imports.isolation import Failed, run_apart
from amendments.imports.text.account import account_for
from amendments.imports.text.entries import Entry
from amendments.imports.text.outline import read_outline
from amendments.imports.text.pdf import loading
from amendments.imports.text.pdf.hyphens import Vocabulary
from amendments.imports.text.pdf.reading import page_count, page_picture, read_pdf
from amendments.redline import Run, compare_blocks
from amendments.redlining import Section
from tests.drawn_pages import annotation, bar, drawn_pdf, line, text

FULL = "The member reports each trade within five minutes and keeps the records for"
SCAN = "q 595 0 0 842 0 0 cm BI /W 2 /H 1 /BPC 8 /CS /G /F /AHx ID C0E0> EI Q\n"


def read(data, accept=True):
    source = read_pdf(data, accept=accept)
    account_for(data, [Entry(1, "", "", "", [each.text for each in source.lines])], source)
    assert source.remainder == source.surplus == []
    return source


def texts(source):
    return [each.text if each.depth is None else f"{{>{each.depth}}} {each.text}" for each in source.lines]


def listed(source):
    return [(each.page, why, each.words) for each, why in source.left_out]


def rows(*words, top=150, x=70, size=10):
    return "".join(text(x, top + 1.2 * size * index, row, size=size) for index, row in enumerate(words))


def random_rules(chance):
    openings = ["The member shall report", "A third-party administrator may suspend", "The Board determines"]
    objects = ["the obligations under Rule 4.2", "its collateral under (a) or (b) above", "EUR 1.50 million"]
    endings = ["within 10 business days", "unless Article 12 provides otherwise", "by 30 June 2024"]
    paragraphs = []
    for part in range(1, 9):
        paragraphs.append(
            ("heading", f"{part} {'Duties of Participants and Their Agents ' * (part % 3)}Here")
        )
        for rule in range(1, 4):
            sentences = []
            for _count in range(chance.randint(1, 5)):
                sentences.append(" ".join(map(chance.choice, (openings, objects, endings))) + ".")
            paragraphs.append(("rule", f"{part}.{rule} {' '.join(sentences)}"))
    return paragraphs


@pytest.mark.parametrize(
    "style",
    [
        "p { margin: 0 0 7pt; padding-left: 30pt; text-indent: -30pt }",
        "p { margin: 0; text-align: justify; hyphens: auto }",
        "p { margin: 0 0 10pt; line-height: 2 }",
        "body { columns: 2; column-gap: 20pt } p { margin: 0 0 4pt; text-align: justify; hyphens: auto }",
    ],
)
def test_paragraphs_arrive_whole_in_any_layout(style):
    paragraphs = random_rules(random.Random(style))
    html = (
        "<html lang=en><style>@page { size: A5; @top-left { content: 'Trading Rules'; font-size: 8pt } "
        "@bottom-center { content: counter(page) } } body { font: 10pt serif } "
        f".heading {{ font-weight: bold }} {style}</style>"
    ) + "".join(f"<p class={kind}>{words}</p>" for kind, words in paragraphs)
    source = read(weasyprint.HTML(string=html).write_pdf())
    assert [each.words for each in source.lines] == [words for _kind, words in paragraphs]
    assert {why for _line, why in source.left_out} == {"Page header", "Page footer"}


def test_a_row_that_starts_with_a_number_stays_in_its_sentence_and_a_heading_does_not():
    page = rows(FULL, "1.2 Years, as the Board has decided for each of the markets that it runs now.")
    source = read(drawn_pdf(page + text(70, 174, "1.3 Term", bold=True)))
    assert [each.words[-12:] for each in source.lines] == ["it runs now.", "1.3 Term"]


def test_a_paragraph_goes_on_around_a_footnote_which_goes_on_too():
    first = rows(FULL, FULL, top=650) + text(520, 646, "*", size=6) + line(70, 720, 200, 720)
    first += text(70, 732, "*", size=5) + text(
        76, 735, "Or on the next day on which the market is open, where the Board", size=8
    )
    second = rows("ten years.") + line(70, 720, 200, 720) + text(70, 735, "has allowed that.", size=8)
    assert texts(read(drawn_pdf(first, second))) == [
        f"{FULL}[^a] {FULL} ten years.",
        "[^a]: Or on the next day on which the market is open, where the Board has allowed that.",
    ]


def test_an_exponent_is_no_footnote():
    page = text(70, 150, "Up to 10") + text(118, 146, "6", size=6) + text(128, 150, "lots.")
    assert texts(read(drawn_pdf(page))) == ["Up to 10{^6^} lots."]


@pytest.mark.parametrize(
    ("elsewhere", "before", "after", "verdict"),
    [
        ("interest is due", "inter-", "est", "mend"),
        ("a third-party claim", "third-", "party", "keep"),
        ("the day of the trade", "day-", "trade", "keep"),
        ("", "settle-", "ment", "mend"),
        ("", "qu\u00ad", "ota", "mend"),
        ("", "Euro-", "Bund", "keep"),
        ("", "Kauf-", "und Verkauf", "suspended"),
        ("der Kurs und der Tag", "Abrech-", "nungspreis", "mend"),
        ("", "mark-", "up", "unsure"),
    ],
)
def test_a_hyphen_is_judged_by_the_documents_own_words(elsewhere, before, after, verdict):
    assert Vocabulary(elsewhere).verdict(before, after) == verdict


def test_headers_may_change_by_section_and_contents_are_told_from_fees():
    contents = rows("1 Admission ........ 2", "2 Trading .......... 3")
    bodies = [contents, rows("1 Admission"), rows("2 Trading"), rows("Entry ..... 5", "Exit ...... 9")]
    pages = []
    for number, (name, body) in enumerate(zip("AABB", bodies, strict=True), 1):
        pages.append(text(70, 40, f"Section {name}", size=8) + body + text(290, 810, f"- {number} -"))
    source = read(drawn_pdf(*pages))
    assert texts(source)[:2] == ["1 Admission", "2 Trading"]
    assert "Exit" in texts(source)[-1]
    reasons = [why for _page, why, _words in listed(source)]
    assert [reasons.count(why) for why in ("Page header", "Page footer", "Table of contents")] == [4, 4, 2]


def test_a_single_page_loses_its_footer_and_its_line_numbers():
    page = rows(FULL, *["ten years, and shows them to the Board on request, and keeps the records for"] * 4)
    page += rows("1", "2", "3", "4", "5", x=40) + text(70, 810, "Rules, page 1 of 1", size=8)
    source = read(drawn_pdf(page))
    assert len(source.lines) == 1
    assert {(why, words) for _page, why, words in listed(source)} == {
        ("Line numbers", "1 2 3 4 5"),
        ("Page footer", "Rules, page 1 of 1"),
    }


def test_what_cannot_be_seen_or_is_no_text_is_listed():
    page = rows("Fees are due.") + text(70, 200, "White", "1 1 1") + text(70, 230, "Blacked out")
    page += bar(65, 218, 150, 236) + bar(65, 248, 200, 266) + text(70, 260, "Part I", "1 1 1")
    page += "q BT 3 Tr /F1 10 Tf 70 500 Td (Unpainted) Tj ET Q\n" + text(700, 400, "Outside")
    page += "BT 0.8 g /F1 60 Tf 0.7 0.7 -0.7 0.7 200 200 Tm (DRAFT) Tj ET\n"
    notes = annotation("Text", 10, 10, 20, 20, "/Contents (Ask counsel)")
    notes += annotation("Widget", 70, 600, 200, 612, "/FT /Tx /V (Typed in)")
    source = read(drawn_pdf(page, annotations=notes))
    assert texts(source) == ["Fees are due.", "Part I"]
    assert {why: sorted(words.split()) for _page, why, words in listed(source)} == {
        "Hidden text": ["Blacked", "Outside", "Unpainted", "White", "out"],
        "Turned text or watermark": ["DRAFT"],
        "Comment": ["Ask", "counsel"],
        "Form field": ["Typed", "in"],
    }


def test_a_narrow_letter_on_a_shade_is_not_hidden():
    page = bar(60, 138, 300, 156, "0.9 0.9 0.9")
    for step in range(8):
        page += text(70 + 20.13 * step, 150, "I", size=7, bold=True)
    source = read(drawn_pdf(page).replace(b"/Courier-Bold", b"/Arial,Bold  "))
    assert [each.words for each in source.lines] == [" ".join("I" * 8)]


def test_bold_may_be_faked_and_signs_may_be_symbols():
    page = text(70, 150, "Twice") + text(70.3, 150, "Twice") + text(70, 200, "Plain")
    page += "q BT 2 Tr /F1 10 Tf 70 592 Td (Outlined) Tj ET Q\n" + text(70, 300, r"\243", bold=True)
    source = read(drawn_pdf(page).replace(b"/Courier-Bold", b"/Symbol      "))
    assert texts(source) == ["**Twice**", "Plain", "**Outlined**", "≤"]


@pytest.mark.parametrize(("matrix", "rotation"), [("0 1 -1 0 842 0", 90), ("0 -1 1 0 -300 842", 0)])
def test_a_turned_page_is_read_and_shown_upright(matrix, rotation):
    document = pdfium.PdfDocument(drawn_pdf(f"{matrix} cm " + text(70, 400, "One.") + text(70, 450, "Two.")))
    document[0].set_rotation(rotation)
    document.save(file := io.BytesIO())
    source, picture = read(file.getvalue()), page_picture(file.getvalue(), 1, 842)
    assert texts(source) == ["One.", "Two."]
    assert (picture.width, picture.height) == (842, 595)
    assert Image.open(io.BytesIO(picture.png)).convert("L").crop(source.lines[0].box).getextrema()[0] < 200


def test_scanned_pages_are_named_and_recognised_text_is_read():
    source = read(drawn_pdf(rows("Fees are due."), SCAN, SCAN + "3 Tr " + rows("Recognised.")))
    assert texts(source) == ["Fees are due.", "Recognised."]
    assert listed(source) == [(2, "Scanned page without text", "")]
    assert "scanned page" in source.lines[0].doubt
    assert [note[-4:] for note in source.notes] == [": 2.", ": 3."]


def locked():
    keys = f"/Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}>"
    return drawn_pdf(rows("Secret")).replace(
        b"/Root", f"/Encrypt << {keys} >> /ID [<00> <00>] /Root".encode()
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (drawn_pdf(SCAN + text(70, 30, "Fax 1/1")), "scan without text"),
        (drawn_pdf(""), "no visible text"),
        (locked(), "password"),
        (b"%PDF-1.7 and no more", "damaged"),
        (drawn_pdf(*[""] * 1_001), "1001 pages"),
    ],
    ids=["scan", "blank", "locked", "damaged", "long"],
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(Unreadable, match=cause):
        read_pdf(data)


@pytest.mark.parametrize(
    ("function", "argument", "seconds", "cause"),
    [
        ("time:sleep", 60, 0.2, "time"),
        ("builtins:bytearray", 2**30, 60, "memory"),
        ("os:_exit", 1, 60, "crash"),
        ("builtins:int", "x", 60, "error"),
    ],
)
def test_a_child_that_fails_does_not_take_the_portal_along(function, argument, seconds, cause):
    with pytest.raises(Failed) as failure:
        run_apart(function, argument, megabytes=200, seconds=seconds)
    assert failure.value.cause == cause


def test_progress_is_told_and_the_other_side_is_not_extracted_again(monkeypatch):
    data, steps = drawn_pdf(rows("EUR 300500") + line(94, 147, 112, 147), rows("End.")), []
    after = read_pdf(data, progress=lambda *step: steps.append(step))
    assert steps == [(1, 2), (2, 2)]
    assert page_count(data) == 2
    monkeypatch.delattr(loading, "stream_apart")
    assert (texts(after)[0], texts(read(data, accept=False))[0]) == ("EUR 500", "EUR 300500")


SIDES = [
    (
        "(1) It is 10% of 10{^6^} {_net_}[^1].\n[^1]: A note.",
        "(1) It is 20% of 10{^7^} {_net_}[^1].\n[^1]: A note.",
    ),
    (r"It is {$\frac{a}{b}$} today, or {$x^2$}.", r"It is {$\frac{a}{c}$} today, or {$x^2$}."),
    ("The price is due.", "The {$x^2$} price is due."),
    ("See {[our site](https://exchange.example/" + "long/" * 30 + ")}, today.",) * 2,
    ("One line{/}and more{/}(a) third", "One line and more{/}(a) third"),
    ("(1) First:\na) one\n{>2} More of one.\nb) two\nTail.\n(2) Second\n{>0} Margin.",) * 2,
    ("(1) A\n{>2} (1) B\n- x",) * 2,
    ("(1) Old first.\n(2) Stays (see A).", "(1) Stays (see B)."),
    ("Cited[^1].\n[^1]: " + f"{FULL} years. " * 26 + "End.",) * 2,
]


def test_the_portals_own_print_reads_back_as_its_rule_text():
    sections = []
    for index, sides in enumerate(SIDES, 1):
        number, heading = (Run("equal", f"1.{index}"),), (Run("equal", "Limits"),)
        sections.append(
            Section(f"k{index}", "provision", 2, "equal", number, heading, compare_blocks(*sides))
        )
    attachment = Attachment((Run("equal", "Rules"),), items=sections)
    data = as_pdf(
        for_print(Paper("Rules", "en", "Exchange", "Place", date(2020, 1, 1), attachments=[attachment]))
    )
    for side in (0, 1):
        expected = "\n".join(f"**1.{index} Limits**\n{sides[side]}" for index, sides in enumerate(SIDES, 1))
        found = texts(read(data, accept=bool(side)))
        assert found[found.index("**1.1 Limits**") :] == expected.split("\n")


def test_a_word_that_a_narrow_cell_cuts_is_mended():
    cell = "<td style='border: 1px solid; width: 42px; overflow-wrap: anywhere'>"
    page = (
        "<h2>1.1 Fees</h2><p>Each distribution is counted, and goes into the report.</p>"
        f"<table style='border-collapse: collapse'>"
        f"<tr>{cell}Distribution{cell}Fee<tr>{cell}Web{cell}5</table>"
    )
    (entry,), _source = read_outline(HTML(string=page).write_pdf())
    assert entry.lines[1] == "| Distribution | Fee |"
