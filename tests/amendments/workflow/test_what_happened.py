"""What the Activity tab and the verdict's card tell of a draft's past."""

from datetime import timedelta

from lxml import html

from amendments.drafting.changes import drop_changes
from amendments.drafting.comments import Words, add_comment, reopen_comment, start_thread
from amendments.drafting.reasons import give_reason
from amendments.drafting.records import change_record
from amendments.drafting.suggestions import decline_suggestion
from amendments.drafting.undoing import undo_drops, undoable
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from products import clock
from products.declarations import PRODUCT
from tests.exchange import ALVF, person
from tests.portal.submissions.pages import browser_of, form_on, words_of


def activity(exchange, draft):
    """Who did what, the earliest first."""
    page = browser_of(exchange.editor).get(f"{draft.get_absolute_url()}activity/")
    rows = html.fromstring(page.text).xpath("//table/tbody/tr")
    lines = [" ".join(f"{row[1].text_content()} {row[2].text_content()}".split()) for row in rows]
    return [line.partition(" since ")[0] for line in reversed(lines) if "Job" not in line][1:]


def test_a_run_of_saves_is_one_row_also_while_another_person_types(exchange):
    draft, colleague = exchange.draft(), person("colleague", Role.EDITOR)
    first, second = exchange.provision("1.6.1"), exchange.provision("1.6.3")
    for number in range(30):
        change_record(exchange.editor, draft, PROVISION, first, {"heading_en": f"Mine {number}"})
        change_record(colleague, draft, PROVISION, second, {"heading_en": f"Theirs {number}"})
    for tick in ("0.05", "0.5"):
        exchange.change(draft, PRODUCT, ALVF, tick=tick)
    exchange.change(draft, PROVISION, first, heading_en="Again")
    assert activity(exchange, draft) == [
        "editor Drafted a change 30 saves",
        "colleague Drafted a change 30 saves",
        *["editor Drafted a change"] * 3,
    ]


def test_a_break_and_a_submission_end_a_run(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    colleague = person("colleague", Role.EDITOR)
    change_record(colleague, draft, PROVISION, key, {"heading_en": "One"})
    with clock.stopped_at(clock.now() + timedelta(minutes=31)):
        change_record(colleague, draft, PROVISION, key, {"heading_en": "Two"})
        exchange.submit(draft)
        change_record(colleague, draft, PROVISION, key, {"heading_en": "Three"})
    assert activity(exchange, draft).count("colleague Drafted a change") == 3


def test_undoing_a_drop_and_a_reason_are_told_as_such(exchange):
    key = exchange.provision("1.6.1")
    draft = exchange.change(exchange.draft(), PROVISION, key, heading_en="One")
    drop_changes(exchange.editor, draft, [(PROVISION, key)])
    undo_drops(exchange.editor, draft, [undoable(draft).get().pk])
    exchange.change(draft, PROVISION, key, heading_en="Two")
    assert activity(exchange, draft)[2:] == [
        "editor Brought back a dropped change",
        "editor Drafted a change",
    ]
    give_reason(exchange.editor, draft, [(PROVISION, key)], "The <board> asked.")
    page = browser_of(exchange.editor).get(f"{draft.get_absolute_url()}activity/")
    assert "The &lt;board&gt; asked." in page.text


def test_an_approver_learns_that_their_suggestion_was_declined(exchange):
    key = exchange.provision("1.6.1")
    draft = exchange.submit(exchange.change(exchange.draft(), PROVISION, key, heading_en="Old words"))
    comment = start_thread(exchange.approver, draft, PROVISION, key, "", Words("heading_en", "Old"), "New")
    add_comment(exchange.approver, draft, PROVISION, key, "Why?")

    def card(reader):
        page = browser_of(reader).get(f"{draft.get_absolute_url()}review/")
        return html.fromstring(page.text).xpath("//*[@data-for-verdict]")[0]

    decline_suggestion(exchange.editor, comment)
    shown = card(exchange.approver)
    assert "1 suggestion of yours was declined" in shown.text_content()
    assert shown.xpath(".//del/text()") == ["Old"] and shown.xpath(".//ins/text()") == ["New"]
    assert "declined" not in card(person("other", Role.APPROVER)).text_content()
    reopen_comment(exchange.approver, comment)
    assert "declined" not in card(exchange.approver).text_content()


def test_submitting_without_the_preview_says_where_reviewers_are_named(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, name="Allianz")
    page = browser_of(exchange.editor).get(f"{draft.get_absolute_url()}redline/")
    said = words_of(form_on(page, "Submit for review").send())
    assert "Submitted." in said and "You can still name reviewers or a due date" in said
