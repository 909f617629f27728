import pytest
from django.core.exceptions import ValidationError

from amendments.drafting.anchors import comparison_for, place_of
from amendments.drafting.changes import drop_changes
from amendments.drafting.comments import (
    Words,
    open_threads,
    reopen_comment,
    reply_to,
    resolve_comment,
    start_thread,
)
from amendments.drafting.suggestions import accept_suggestion, decline_suggestion, wording_taken
from amendments.errors import NotAllowed, Refusal
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF

TEXT = "(1) The fee is **due on the third Friday**.\n(2) The fee is paid in cash.\n| ID | Fee |\n| ALVF | 5 |"


class Desk:
    """A draft that rewrites number 1.6.3, on which the approver comments."""

    def __init__(self, exchange):
        self.exchange, self.draft, self.key = exchange, exchange.draft(), exchange.provision("1.6.3")
        self.write(TEXT)

    def write(self, text):
        self.exchange.change(self.draft, PROVISION, self.key, body_en=text)

    @property
    def values(self):
        return standing(self.draft).after.get(PROVISION, self.key)

    def comment(self, words, suggestion=None, text="Why?", field="body_en", **how):
        on = Words(field, words, **how)
        return start_thread(self.exchange.approver, self.draft, PROVISION, self.key, text, on, suggestion)

    def place(self, comment):
        comment.refresh_from_db()
        return place_of(comment, comparison_for(self.draft, [comment]))

    def accept(self, comment):
        accept_suggestion(self.exchange.editor, comment)
        return comment


@pytest.fixture
def desk(exchange):
    return Desk(exchange)


def test_a_thread_is_answered_resolved_and_reopened_and_each_acts_once(desk, exchange):
    comment = desk.comment("third Friday")
    assert desk.comment("third Friday") == comment
    assert reply_to(exchange.editor, comment, "Custom.") == reply_to(exchange.editor, comment, "Custom.")
    start_thread(exchange.publisher, desk.draft, PRODUCT, ABBF, "Why not this row too?")
    assert open_threads(desk.draft) == 2
    for operation, left in ((resolve_comment, 1), (reopen_comment, 2)):
        operation(exchange.editor, comment)
        operation(exchange.editor, comment)
        assert open_threads(desk.draft) == left
    logged = desk.draft.events.filter(action__startswith="comment.").order_by("pk")
    assert [each.action[8:] for each in logged] == ["added", "replied", "added", "resolved", "reopened"]


def test_words_that_are_cut_and_pasted_in_two_saves_are_found_again(desk):
    comment = desk.comment("The fee", occurrence=2)
    first, second, *table = TEXT.split("\n")
    desk.write("\n".join([first, *table]))
    assert desk.place(comment) is None and comment.quote == "The fee"
    desk.write("\n".join([second, first, *table]))
    assert (desk.place(comment).span, desk.place(comment).intact) == ((0, 7), True)


def test_words_are_followed_save_by_save_until_nothing_else_is_left_of_their_paragraph(desk):
    comment = desk.comment("cash")
    for text in ("The fine is paid in cash.", "A fine is owed in cash.", "A fine, if owed, means cash only."):
        desk.write(f"(1) First.\n(2) {text}")
    assert desk.place(comment).quote == "cash"


def test_struck_words_keep_their_thread_also_when_they_come_back(desk, exchange):
    comment = desk.comment("Trading ends", struck=True)
    assert desk.place(comment).struck
    drop_changes(exchange.editor, desk.draft, [(PROVISION, desk.key)])
    assert not desk.place(comment).struck
    unchanged = desk.comment("Settlement")
    desk.write(TEXT)
    assert (desk.place(unchanged).struck, desk.place(unchanged).quote) == (True, "Settlement")


def test_what_cannot_be_commented_on_or_suggested_is_refused_with_its_cause(desk, exchange):
    for cause, words, more in [
        ("does not have the words", "Monday", {}),
        ("from 1 to 2", "The fee", {}),
        ("from 1 to 2", "The fee", {"occurrence": 3}),
        ("not stand in a table", "cash", {"row": True}),
        ("not in “number”", "1", {"field": "number"}),
        ("needs some text", "cash", {"text": " "}),
        ("same as the text", "cash", {"suggestion": "cash"}),
        ("one paragraph or cell", "Friday. The", {"suggestion": "x"}),
        ("one paragraph or cell", "ALVF 5", {"suggestion": "x"}),
        ("stand in the draft's text", "Trading", {"suggestion": "x", "struck": True}),
    ]:
        with pytest.raises(Refusal, match=cause):
            desk.comment(words, **more)
    with pytest.raises(ValidationError, match="limit"):
        desk.comment("cash", text="x" * 10_001)
    with pytest.raises(NotAllowed):
        start_thread(exchange.auditor, desk.draft, PRODUCT, ALVF, "May I?")
    assert not desk.draft.comments.exists()


def test_accepted_wording_is_plain_words_in_the_style_of_their_place(desk):
    suggestions = [
        desk.comment("third", "last {_open_}"),
        desk.comment("in cash", ""),
        desk.comment("5", "5 | 6"),
        desk.comment("Handelstag", "**Tag**", field="heading_de"),
    ]
    for comment in suggestions:
        desk.accept(comment)
    assert desk.values["body_en"] == (
        "(1) The fee is **due on the last {={=}_open_{=}=} Friday**.\n(2) The fee is paid.\n"
        "| ID | Fee |\n| ALVF | 5 {=|=} 6 |"
    )
    assert desk.values["heading_de"] == "Letzter **Tag**"
    assert wording_taken(desk.draft) == suggestions and open_threads(desk.draft) == 0


def test_a_suggestion_is_decided_once_by_an_editor_and_only_on_the_words_it_was_made_for(desk, exchange):
    changed, gone, twice = (desk.comment(words, "x") for words in ("third Friday", "cash", "due"))
    desk.write(TEXT.replace("third", "first").replace(" in cash", ""))
    with pytest.raises(Refusal, match="“third Friday” has changed since and now reads “first Friday”"):
        desk.accept(changed)
    with pytest.raises(Refusal, match="“cash” are no longer in the text"):
        desk.accept(gone)
    for operation in (accept_suggestion, decline_suggestion):
        with pytest.raises(NotAllowed):
            operation(exchange.approver, twice)
    decline_suggestion(exchange.editor, twice)
    with pytest.raises(Refusal, match="Reopen it first"):
        desk.accept(twice)
    reopen_comment(exchange.approver, twice)
    desk.accept(twice)
    with pytest.raises(Refusal, match="accepted this suggestion already"):
        desk.accept(twice)
    with pytest.raises(Refusal, match="stays on record"):
        reopen_comment(exchange.approver, twice)


def test_suggesting_is_no_edit_and_accepting_is_one_by_the_editor(desk, exchange):
    revision = exchange.submit(desk.draft).revision
    comment = desk.comment("third", "last")
    assert (desk.draft.state, desk.draft.revision) == ("review", revision)
    desk.accept(comment)
    assert desk.draft.state == "draft" and list(desk.draft.editors.all()) == [exchange.editor]
    assert exchange.enact(desk.draft).state == "approved"
    with pytest.raises(Refusal, match="no wording can be suggested"):
        desk.comment("cash", "kind")


def test_wording_that_was_undone_does_not_count_as_taken(desk):
    kept = desk.accept(desk.comment("paid", "settled promptly"))
    desk.accept(desk.comment("third Friday", "third open Friday"))
    desk.accept(desk.comment("in cash", ""))
    desk.write(TEXT.replace("paid", "settled at once"))
    assert wording_taken(desk.draft) == [kept]
