import io
import shutil
import zipfile

import docx
import pytest

from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of
from amendments.circulars.papers.rendering import render
from amendments.circulars.papers.word import as_docx
from amendments.circulars.papers.word_comments import W15
from amendments.drafting.anchors import place_of
from amendments.drafting.comments import Words, reopen_comment, reply_to, resolve_comment, start_thread
from amendments.errors import Refusal
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.text.round_trip import draft_text, export_stamp
from amendments.imports.text.tracking import W
from amendments.imports.uploads import receive
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.counsel import CounselsCopy, resaved_by_libreoffice, words_of
from tests.exchange import ALVF
from tests.word_files import find

FEES = f"""(1) The fee is due[^1] and the fee is final.
(2) The step is {{<tick of product {ALVF}>}} euros, or {{$x^2$}}.
| Service | Fee |
| Entry | 500 |
| Exit | 500 |
{{<table of products: product_id, name>}}
[^1]: The fee is paid monthly."""


@pytest.fixture
def draft(exchange):
    draft = exchange.draft()
    parent, last_day = exchange.provision("1.6"), exchange.provision("1.6.3")
    exchange.add(
        draft,
        PROVISION,
        document="specifications",
        parent=parent,
        number="1.6.4",
        heading_en="Fees and Charges",
        body_en=FEES,
        level="provision",
    )
    body = standing(draft).after.get(PROVISION, last_day)["body_en"]
    return exchange.change(draft, PROVISION, last_day, body_en=body.replace("third", "second"))


def threads(draft):
    """By its text, each one's number, field and words in their place, with the two characters before."""
    comparison, found = standing(draft), {}
    for comment in draft.comments.all():
        assert comment.text not in found
        provision = comparison.after.get(PROVISION, comment.key) or comparison.before.get(
            PROVISION, comment.key
        )
        words = f"quoting {comment.quote}"
        if place := place_of(comment, comparison):
            before = place.wording.text[max(place.span.start - 2, 0) : place.span.start]
            words = f"{'struck ' * place.struck}{' '.join(before.split())}[{place.quote}]"
        found[comment.text] = provision["number"] if provision else "", words
    return found


def test_comments_land_on_their_words(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    copy.comment(copy.run("fee", 2), "repeated")
    copy.comment("Charges", "heading")
    copy.comment("1.6.4", "number")
    copy.comment(copy.run("500", 2), "cell")
    copy.comment("monthly", "footnote")
    copy.comment("third", "struck by the draft")
    copy.comment("0.01", "value")
    copy.comment("Siemens", "table of data")
    copy.comment("final", "paragraphs", copy.run("The step"))
    copy.comment("Settlement is in cash", "point", point=True)
    copy.comment("(3)", "label")
    copy.comment("one share", "unchanged\nprovision")
    copy.comment("Contract Specifications", "title")
    copy.comment("lists the products", "provisions", copy.run("Contracts run"))
    for words in ("until the day named", "euros"):
        copy.comment(run := copy.run(words), f"deleted {words}")
        copy.track(run, "del")
    copy.send_back()
    assert threads(draft) == {
        "repeated": ("1.6.4", "e[fee]"),
        "heading": ("1.6.4", "d[Charges]"),
        "number": ("1.6.4", "quoting 1.6.4"),
        "cell": ("1.6.4", "t[500]"),
        "footnote": ("1.6.4", "d[monthly]"),
        "struck by the draft": ("1.6.3", "struck e[third]"),
        "value": ("1.6.4", "s[[…]]"),
        "table of data": ("1.6.4", "0[[…]]"),
        "paragraphs": ("1.6.4", "s[final. The step]"),
        "point": ("1.6.3", "n[cash.]"),
        "label": ("1.6.3", ".[Settlement is in cash.]"),
        "unchanged\nprovision": ("1.6.1", "n[one share]"),
        "title": ("", "quoting Contract Specifications"),
        "provisions": ("1.6.1", "A[lists the products.]"),
        "deleted until the day named": ("1.6.2", "struck n[until the day named]"),
        "deleted euros": ("1.6.4", "quoting euros"),
    }
    repeated = draft.comments.get(text="repeated")
    assert (repeated.start, draft.comments.get(text="value").quote) == (23, "0.01")
    with pytest.raises(Refusal, match="changes nothing"):
        copy.send_back()


def test_a_comment_on_a_deleted_provision_stays_with_it(exchange, draft):
    exchange.end(draft, PROVISION, exchange.provision("1.6.2"))
    copy = CounselsCopy(exchange, draft)
    copy.comment("run until", "by the draft")
    copy.comment("one share", "by counsel")
    for block in copy.provision("Subject"):
        for run in find(block, ".//w:r[not(w:commentReference)]"):
            copy.track(run, "del")
    copy.send_back()
    assert threads(draft) == {
        "by the draft": ("1.6.2", "struck s[run until]"),
        "by counsel": ("1.6.1", "struck n[one share]"),
    }


def test_a_file_with_only_a_warning_reaches_the_approver(exchange, draft, browse):
    exchange.submit(draft)
    copy = CounselsCopy(exchange, draft)
    copy.comment("Contract Specifications", "Do NOT approve <b>this</b>")
    upload = copy.upload()
    page = browse(exchange.editor).get(upload.get_absolute_url()).text
    assert "Do NOT approve &lt;b&gt;" in page and "changes nothing" not in page
    import_text(exchange.editor, upload)
    draft.refresh_from_db()
    assert draft.state == "review"
    approver = browse(exchange.approver)
    for path in ("review/", "activity/"):
        page = approver.get(draft.get_absolute_url() + path).text
        assert "Do NOT approve &lt;b&gt;" in page and "Counsel (in Word)" in page
    (thread,) = approver.get(f"{draft.get_absolute_url()}comments/").json()["threads"]
    assert all(words in thread["html"] for words in ("Counsel (in Word)", "30", "imported by editor"))


def test_odd_comments_are_kept_and_one_on_the_whole_amendment_comes_first(exchange, draft, browse):
    copy = CounselsCopy(exchange, draft)
    first = copy.comment("final", "In a circle", date="yesterday", author="")
    copy.parts["commentsExtended"][0].set(f"{{{W15}}}paraIdParent", first)
    copy.comment("Entry", "Answers nothing", answers="0BADBAD0", date="0001-01-01T00:00:00Z")
    copy.comment("Exit", "Long " * 5_000)
    copy.comment("due", "")
    copy.comment("Charges", "Fourth")
    copy.comment("Annex A", "Stop")
    copy.send_back()
    copy.comment("Contract Specifications", "Do NOT approve")
    copy.send_back()
    texts = [each.text for each in draft.comments.all()]
    assert sorted(text[:4] for text in texts) == ["Answ", "Do N", "Four", "In a", "Long", "Stop"]
    assert max(texts, key=len).endswith("only in the file.]")
    verdict = browse(exchange.approver).get(f"{draft.get_absolute_url()}comments/").json()["verdict"]
    assert verdict.index("Do NOT approve") < verdict.index("Stop")


def test_replies_and_resolved_threads_come_in_once(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    question = copy.comment(run := copy.run("final"), "Is it?", done=True)
    copy.comment(run, "It is.", answers=question, author="Second counsel")
    for occurrence in (1, 2):
        copy.comment(copy.run("500", occurrence), "Too high.", date="")
    copy.send_back()
    asked, *undated = draft.comments.all()
    assert asked.is_resolved_in_word and [each.word_at for each in undated] == [None, None]
    assert [(each.speaker, each.text) for each in asked.replies.all()] == [
        ("Second counsel (in Word)", "It is.")
    ]
    reopen_comment(exchange.approver, asked)
    assert (copy.preview().counsel.threads, copy.preview().counsel.known_threads) == ([], 3)
    resolve_comment(exchange.editor, undated[0])
    copy.comment(copy.run("Entry"), "Too high.", date="")
    copy.send_back()
    assert [each.quote for each in draft.comments.open()] == ["final", "500", "Entry"]


def test_comments_of_any_word_file_become_threads_where_their_provision_is_taken(exchange):
    document = docx.Document()
    for style, text in (
        ("Title", "Fees"),
        *[("Heading 1", "1 Entry"), (None, "It is free.")],
        *[("Heading 1", "2 Exit"), (None, "It is dear.")],
    ):
        document.add_paragraph(text, style)
    document.save(content := io.BytesIO())
    copy = CounselsCopy(exchange, None, content=content.getvalue())
    for words in ("Fees", "free", "dear"):
        copy.comment(words, f"Why {words}?")
    upload = copy.upload(entries={"1": {"action": "skip"}})
    listed = [line.words for line, _why in import_text(exchange.editor, upload).source.left_out]
    assert threads(upload.amendment) == {"Why free?": ("1", "s[free]")}
    assert [each for each in listed if "Why" in each] == ["Why Fees?", "Why dear?"]


@pytest.fixture
def ours(exchange, draft):
    """By its text, the words that each of our threads stands on in Word."""
    fees, last_day = exchange.provision("1.6.4", draft), exchange.provision("1.6.3")

    def start(key, text, *on, **more):
        return start_thread(exchange.approver, draft, PROVISION, key, text, *on, **more)

    reply_to(exchange.editor, start(fees, "Which <fee>?\nSay.", Words("body_en", "fee is", 2)), "The same.")
    start(fees, "Same words", Words("body_en", "fee is", 2))
    start(fees, "Heading", Words("heading_en", "Charges"))
    start(fees, "Row", Words("body_en", "Exit", row=True))
    start(fees, "Value", Words("body_en", "\ufffc euros"))
    start(fees, "Footnote", Words("body_en", "monthly"))
    start(fees, "", Words("body_en", "due"), suggestion="owed")
    start(last_day, "Struck", Words("body_en", "third", struck=True))
    start(last_day, "German", Words("body_de", "Freitag"))
    start(last_day, "Whole")
    resolve_comment(exchange.editor, start(last_day, "Settled"))
    return {
        "Which <fee>?Say.": "fee is",
        "The same.": "fee is",
        "Same words": "fee is",
        "Heading": "Charges",
        "Row": "Exit500",
        "Value": "0.01 euros",
        "On “monthly”:Footnote": "due",
        "Suggested wording: “owed”": "due",
        "Struck": "third",
        "On “Freitag”:German": "1.6.3",
        "Whole": "1.6.3",
    }


def names_in(copy):
    return {words_of(each): each[-1].values()[0] for each in copy.parts["comments"]}


def commented(copy):
    found = {}
    for comment in copy.parts["comments"]:
        words, is_open = "", False
        for each in (*copy.parts["document"].iter(), *copy.parts["footnotes"].iter()):
            if each.tag.startswith(f"{W}commentRange") and each.get(f"{W}id") == comment.get(f"{W}id"):
                is_open = each.tag.endswith("Start")
            elif is_open and each.tag in (f"{W}t", f"{W}delText"):
                words += each.text
        found[words_of(comment)] = words
    return found


def test_our_open_threads_go_out_on_their_words_and_only_to_counsel(exchange, draft, ours, tmp_path):
    assert commented(CounselsCopy(exchange, draft)) == ours
    circular = as_docx(circular_paper(*circular_of(draft, None), "en"))
    assert not any(
        "comments" in name or "customXml" in name for name in zipfile.ZipFile(io.BytesIO(circular)).namelist()
    )
    before = export_stamp(draft), render(draft_text(draft.reference, "en"), "docx")
    reply_to(exchange.editor, draft.comments.get(text="Whole"), "Noted.")
    assert export_stamp(draft) != before[0] and render(draft_text(draft.reference, "en"), "docx") != before[1]
    copy = CounselsCopy(exchange, draft)
    assert not set(find(copy.parts["comments"], "*/@w:id")) & set(find(copy.parts["footnotes"], "*/@w:id"))
    audit = pytest.importorskip("openxml_audit")
    (file := tmp_path / "text.docx").write_bytes(as_docx(draft_text(draft.reference, "en")))
    assert [str(error) for error in audit.OpenXmlValidator().validate(file).errors] == []


def test_ours_are_known_again_and_counsels_answers_join_them(exchange, draft, ours):
    copy = CounselsCopy(exchange, draft)
    assert (copy.preview().records, copy.preview().counsel.threads) == ({}, [])
    resolve_comment(exchange.editor, draft.comments.get(text="Heading"))
    names = names_in(copy)
    copy.comment(copy.run("fee is", 2), "That of (1).", answers=names["Which <fee>?Say."])
    copy.comment("Charges", "Too late?", answers=names["Heading"])
    for each in copy.parts["commentsExtended"]:
        if each.values()[0] in (names["Row"], names["Suggested wording: “owed”"]):
            each.set(each.keys()[-1], "1")
    find(copy.parts["comments"], "//w:t[.='Value']")[0].text = "Value: agreed"
    copy.retype("monthly", "weekly")
    copy.send_back()
    replies = {each.text: [reply.text for reply in each.replies.all()] for each in draft.comments.open()}
    assert {text: said for text, said in replies.items() if said} == {
        "Which <fee>?\nSay.": ["The same.", "That of (1)."],
        "Heading": ["Too late?"],
        "Value": ["Value: agreed"],
    }
    assert draft.comments.count() == 11 and "Row" not in replies and "" in replies
    again = CounselsCopy(exchange, draft)
    for comment in again.parts["comments"]:  # as the Document Inspector leaves them
        comment.set(f"{W}author", "Author")
        del comment.attrib[f"{W}date"]
    assert again.preview().counsel.threads == []


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")
def test_threads_survive_libreoffice(exchange, draft, ours, tmp_path):
    copy = CounselsCopy(exchange, draft)
    copy.comment("Charges", "And duties.", answers=names_in(copy)["Heading"])
    content = resaved_by_libreoffice(copy.content, tmp_path)
    preview = preview_text(receive(exchange.editor, "back.docx", content, "text", draft, None))
    assert preview.records == {} and preview.counsel.known_threads == 9
    (thread,) = preview.counsel.threads
    assert (thread.known.text, [each.text for each in thread.replies]) == ("Heading", ["And duties."])
