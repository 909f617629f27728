"""Redlines of the small rulebook, from the upload to the draft."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of
from amendments.circulars.papers.word import as_docx
from amendments.errors import Refusal
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.uploads import receive
from amendments.models import Amendment
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.structure import delete_provision, insert_provision
from amendments.timeline.standing import standing
from tests.circulars import form_on
from tests.exchange import MAY
from tests.redlines import marked_by_hand

FRIDAY = ["1.6.3 Last Trading Day", "[...]", "(2) That day is the [-third-][+first+] Friday.", "[...]"]
TERM = "Contracts run until the day named in number 1.6.3 paragraph 2."


def uploaded(exchange, content, draft=None, **choices):
    return receive(exchange.editor, "circular.docx", content, "text", draft, MAY, **choices)


def previewed(exchange, *paragraphs, **choices):
    return preview_text(uploaded(exchange, marked_by_hand(*paragraphs), **choices))


def changed(preview):
    """By the number before, or else the new one."""
    assert preview.problems == []
    return {(each.old or each.new)["number"]: each.new for each in preview.matches if each.new != each.old}


def text_of(draft):
    provisions = standing(draft).after.records(PROVISION)
    names = ("document", "number", "level", "heading_en", "heading_de", "body_en", "body_de", "outstanding")
    return sorted(
        (*(each[name] for name in names), provisions.get(each["parent"], {}).get("number", ""))
        for each in provisions.values()
    )


def test_a_redline_finds_its_document_and_changes_only_what_it_marks(exchange):
    markdown = (
        "## 1.6.3 Last Trading Day\n\n[...]\n\n(2) That day is the ~~third~~<ins>first</ins> Friday.\n\n[...]"
    )
    for content in (marked_by_hand(*FRIDAY), markdown.encode()):
        preview = preview_text(uploaded(exchange, content))
        (attachment,) = preview.redline.shown
        assert (attachment.document, attachment.is_proposed, preview.document) == (
            "specifications",
            True,
            None,
        )
        assert changed(preview)["1.6.3"]["body_en"].split("\n") == [
            "(1) Trading ends on the day named in paragraph 2.",
            "(2) That day is the first Friday.",
            "(3) Settlement is in cash.",
        ]
    as_text = previewed(exchange, *FRIDAY, redline="no")
    assert as_text.document and as_text.matches[0].caution == "The file has only an excerpt of it."


def test_provisions_come_go_move_and_get_other_numbers_and_headings(exchange):
    found = changed(
        previewed(
            exchange,
            "Subpart 1.6 Share Futures",
            "1.6.1 Subject[+ Matter+]",
            "[...]",
            "[-1.6.2 Term-]",
            f"[-{TERM}-]",
            "[-1.6.3-][+1.6.2+] Last Trading Day",
            "[...]",
            "[+1.6.3 Fees+]",
            "[+None are due.+]",
            "[+Subpart 1.7 Other Futures+]",
            "[+1.7.1 Term+]",
            f"[+{TERM}+]",
            document="specifications",
        )
    )
    assert found["1.6.1"]["heading_en"] == "Subject Matter"
    assert (found["1.6.2"]["number"], found["1.6.2"]["heading_de"]) == ("1.7.1", "Laufzeit")
    assert found["1.6.2"]["parent"] not in ("", exchange.provision("1.6"))
    assert (found["1.7"]["level"], found["1.7"]["parent"]) == ("subpart", exchange.provision("1"))


@pytest.mark.parametrize(
    ("paragraphs", "words"),
    [
        (["1.6.9 Fees", "They are [-high-][+low+]."], "1.6.9 is not in force"),
        (["[-1.6.2-][+1.6.1+] Term", "[...]"], "is that of another provision"),
        (["Subpart 1.6 Share Futures", "[...]", "[+1.6.2 Fees+]", "[+None.+]"], "another text is in force"),
        (["Part 1 Futures", "[-Subpart 1.6 Share Futures-]"], "not what stands under it: 1.6.1, 1.6.2"),
        (["1.6.3 Last Trading Day", "[...]", "[-(3) Settlement is in kind.-]", "[...]"], "in force has"),
        (["1.6.2 Duration", "[...]", *FRIDAY], "“Duration” where the text in force has “Term"),
    ],
)
def test_what_does_not_fit_the_rulebook_stops_the_import(exchange, paragraphs, words):
    (problem,) = previewed(exchange, *paragraphs, document="specifications").problems
    assert words in problem


def test_a_file_may_hold_nothing_but_one_inserted_or_struck_provision(exchange):
    added = changed(previewed(exchange, "[+1.6.4 Fees+]", "[+None.+]", document="specifications"))
    assert (added["1.6.4"]["parent"], added["1.6.4"]["body_en"]) == (exchange.provision("1.6"), "None.")
    assert changed(previewed(exchange, "[-1.6.2 Term-]", f"[-{TERM}-]")) == {"1.6.2": None}
    with pytest.raises(Refusal, match="No numbered heading"):
        previewed(exchange, "Just a [-note-][+letter+].")


def test_a_new_number_warns_of_the_provisions_that_keep_the_old_one(exchange):
    (match,) = previewed(exchange, "Subpart [-1.6-][+1.7+] Share Futures", "[...]").matches
    assert (match.new["number"], match.new["parent"]) == ("1.7", exchange.provision("1"))
    assert match.caution.endswith("what stands under it: 1.6.1, 1.6.2, 1.6.3.")


def test_a_mismatch_is_shown_and_its_provision_can_be_left_out(exchange, browse):
    wrong = ["1.6.2 Term", TERM.replace("run until the day", "[-end on-][+last until+] the day")]
    file = SimpleUploadedFile("c.docx", marked_by_hand(*wrong, *FRIDAY))
    client = browse(exchange.editor)
    url = client.post("/imports/", {"table": "text", "file": file, "effective": MAY}).url
    page = client.get(url)
    assert "<del>run until</del><ins>end on</ins>" in page.text
    drafts = Amendment.objects.open()
    client.post(url, form_on(page) | {"import": "1"})
    assert not drafts.exists()
    row = page.context["preview"].matches[0].index
    client.post(url, form_on(client.get(url)) | {f"action-{row}": "skip"})
    client.post(url, form_on(client.get(url)) | {"import": "1"})
    assert [each.new["number"] for each in standing(drafts.get()).differences] == ["1.6.3"]


def test_underlined_headings_and_clean_excerpts_are_no_changes(exchange):
    plain = previewed(exchange, "[+1.6.2 Term+]", "Contracts run for a year.", document="specifications")
    assert not plain.redline.is_on
    assert changed(plain)["1.6.2"]["body_en"] == "Contracts run for a year."
    excerpt = ["1.6.3 Last Trading Day", "[...]", "(3) Settlement is in cash."]
    (same,) = previewed(exchange, *excerpt, document="specifications").matches
    assert (same.new, same.caution) == (same.old, "")
    (other,) = previewed(exchange, *excerpt[:2], "(3) Shares.", document="specifications").matches
    assert (other.action, other.caution) == ("skip", "The file has only an excerpt of it.")


def test_a_title_and_underlining_alone_make_no_redline(exchange):
    rules = ["7.1 Scope", "It covers [+all+] members.", "7.2 Fees", "None are due."]
    preview = previewed(exchange, "Contract Specifications", *rules)
    assert not preview.redline.is_on
    assert list(changed(preview)) == ["7.1", "7.2"]


def test_a_documents_only_title_does_not_tell_the_language(exchange):
    rules = marked_by_hand("1 Entgelt", "Das Entgelt ist für die Börse.", "2 Frist", "Die Frist ist kurz.")
    upload = uploaded(exchange, rules, title="Entgeltordnung")
    import_text(exchange.editor, upload)
    marked = marked_by_hand("Entgeltordnung", "[...]", "2 Frist", "Die Frist ist [-kurz-][+lang+].")
    preview = preview_text(uploaded(exchange, marked, Amendment.objects.open().get()))
    assert changed(preview)["2"]["body_de"] == "Die Frist ist lang."


def test_a_move_that_keeps_its_number_is_named(exchange):
    struck, inserted = ["[-1.6.2 Term-]", f"[-{TERM}-]"], ["[+1.6.2 Term+]", f"[+{TERM}+]"]
    preview = previewed(exchange, *struck, *FRIDAY, *inserted, document="specifications")
    assert list(changed(preview)) == ["1.6.3"]
    assert preview.matches[-1].caution.startswith("The file moves it")


@pytest.mark.parametrize("gap", ["[Remainder of Rule unchanged.]", "(The rest of the rule is unchanged)"])
def test_words_may_stand_for_what_is_left_out(exchange, gap):
    assert changed(previewed(exchange, *FRIDAY[:-1], gap)) == changed(previewed(exchange, *FRIDAY))


def test_a_past_circular_that_fits_no_document_does_not_found_one(exchange):
    preview = previewed(exchange, "8.1 Fees", "[...]", "They are [-high-][+low+].", past="on")
    assert preview.problems[0].startswith("Choose the document")
    assert not preview.records


def test_a_letters_numbered_sections_are_no_provisions(exchange):
    letter = [
        "Circular 7",
        "1 Background",
        "Members asked for it.",
        "2 Next Steps",
        "Please update your systems.",
    ]
    legend = "Changes are marked as follows: [+insertions are underlined+], [-deletions are struck through-]."
    preview = previewed(exchange, *letter, "Attachment: Contract Specifications", legend, *FRIDAY)
    assert list(changed(preview)) == ["1.6.3"]
    left_out = " ".join(line.words for line, _why in preview.source.left_out)
    assert all(words in left_out for words in letter)


@pytest.fixture
def original(exchange):
    """An amendment of two documents in both languages."""
    first = exchange.draft(MAY.replace(day=1))
    exchange.add(first, DOCUMENT, code="conduct", title_en="Rules of Conduct", title_de="Verhaltensregeln")
    words = {"heading_en": "Care", "heading_de": "Sorgfalt", "body_en": "Be fair.", "body_de": "Sei fair."}
    care = exchange.add(first, PROVISION, document="conduct", level="provision", number="1", **words)
    exchange.enact(first)
    draft = exchange.change(exchange.draft(), PROVISION, care, body_en="Be honest.", body_de="Sei ehrlich.")
    delete_provision(exchange.editor, draft, exchange.provision("1.6.1"), shift=True)
    place = {"document": "specifications", "parent": exchange.provision("1.6"), "level": "provision"}
    words = {"heading_en": "Fees", "heading_de": "Entgelte", "body_en": "None.", "body_de": "Keine."}
    insert_provision(exchange.editor, draft, place | words | {"number": "1.6.3"})
    insert_provision(
        exchange.editor, draft, place | {"number": "1.6.4", "heading_en": "Tax", "body_en": "Due."}
    )
    return draft


@pytest.mark.parametrize("order", [("en", "de"), ("de", "en")])
def test_a_circular_in_two_languages_gives_its_amendment_once(exchange, original, order):
    files = {code: as_docx(circular_paper(*circular_of(original), code)) for code in order}
    draft = exchange.draft()
    for code in order:
        assert import_text(exchange.editor, uploaded(exchange, files[code], draft)).language == code
    assert [each[:-2] for each in text_of(draft)] == [each[:-2] for each in text_of(original)]
    assert [each[-2:] for each in text_of(draft) if each[-2]] == [(["de"], "1.6")]
    with pytest.raises(Refusal, match="in force already"):
        import_text(exchange.editor, uploaded(exchange, files["en"], draft))
