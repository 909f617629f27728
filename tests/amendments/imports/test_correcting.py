"""Splitting, joining and moving headings, on outlines as the finder gives them."""

import random
from collections import Counter
from copy import deepcopy

import pytest

from amendments.errors import Refusal
from amendments.imports.text.correcting.left_out import left_out_keys, take_into_text
from amendments.imports.text.correcting.stretches import Stretch
from amendments.imports.text.corrections import corrected
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.reshaping import Reshaping


def entry(line, number, heading, *lines, first=1, **more):
    places = [line + first + count for count in range(len(lines))]
    return Entry(line, "provision", number, heading, list(lines), places=places, **more)


class Outline:
    def __init__(self, *entries, lines=()):
        self.entries, self.source, self.corrections = list(entries), Source(list(lines)), {}

    @property
    def now(self):
        return Reshaping(self.entries, self.source, self.corrections)

    def do(self, name, *arguments):
        reshaping = self.now
        key = getattr(reshaping, name)(*arguments)
        self.corrections = reshaping.corrections
        return key

    def split(self, key, word):
        return self.do("split", sent_for(self.now.places_to_split(key), word))

    def heading_to(self, key, word):
        return self.do("heading_to", sent_for(self.now.ends_of_heading(key), word))

    @property
    def taken(self):
        matches = corrected(self.entries, self.corrections, self.source)
        return [match.entry for match in matches if match.action != "join"]

    @property
    def rows(self):
        return [(each.number, each.heading, each.body) for each in self.taken]


def sent_for(offers, word):
    return next(sent for offer in offers for each, sent in offer.words if each == word and sent)


@pytest.mark.parametrize(
    ("text", "word", "row"),
    [
        ("1.2 Late Payment", "1.2", ("1.2", "Late Payment", "")),
        ("Rule 7. Fees. They are **due** now.", "Rule", ("7", "Fees", "They are **due** now.")),
        ("**1.2 Late fees** are 10{^6^}.", "1.2", ("1.2", "Late fees", "are 10{^6^}.")),
        ("1.2 A member pays at once.", "1.2", ("1.2", "", "A member pays at once.")),
        ("1.2 (a) Members pay.", "1.2", ("1.2", "", "(a) Members pay.")),
        ("5 days are allowed.", "5", ("1.1a", "", "5 days are allowed.")),
        ("Fees in the U.S.", "Fees", ("1.1a", "Fees in the U.S.", "")),
    ],
)
@pytest.mark.parametrize("within", [False, True])
def test_a_split_proposes_number_and_heading_from_the_first_words(text, word, row, within):
    lines = [f"All trades count. {text}"] if within else ["All trades count.", text]
    outline = Outline(entry(1, "1.1", "Scope", *lines), entry(9, "1.2", "Other"))
    before = outline.rows
    key = outline.split("L1", word)
    assert outline.rows[:2] == [("1.1", "Scope", "All trades count."), row]
    assert bool(outline.taken[1].doubts) == (row[0] == "1.1a")
    assert outline.do("undo", f"{key}:split") == "L1"
    assert outline.rows == before


def test_a_split_shares_out_styles_footnotes_gaps_and_children():
    lines = ["(1) One[^a] **and {_two three_}** four[^b].", "2 Fees", "[^a]: First.", "[^b]: Second."]
    outline = Outline(
        entry(1, "1", "Scope", *lines, gaps=[2], excerpt=True),
        entry(8, "2.1", "Amount", parent=0),
        entry(9, "1.9", "Rest", parent=0),
    )
    outline.split(outline.split("L1", "three"), "2")
    first, second, third, child, other = outline.taken
    assert first.lines == ["(1) One[^a] **and {_two_}**", "[^a]: First."]
    assert second.lines == ["**{_three_}** four[^b].", "[^b]: Second."]
    assert (first.places, second.places, third.line) == ([2, 4], [2, 5], 3)
    assert [(each.gaps, each.excerpt) for each in (first, second, third)] == [([], False)] * 2 + [([0], True)]
    assert (child.parent, other.parent) == (2, 0)


def test_a_joined_heading_is_text_as_the_file_has_it_and_nobodys_parent():
    outline = Outline(
        entry(1, "1", "Scope", "It covers[^a]:", "[^a]: Note."),
        entry(5, "2", "Options", "on 10{^6^} shares", first=0, parent=0),
        entry(6, "1.1", "Fees", parent=1),
        lines=[Line(5, "2. {_Options_} – on 10{^6^} shares")],
    )
    outline.do("type_in", "L5", "action", "join")
    assert outline.taken[0].lines == ["It covers[^a]:", "2. {_Options_} – on 10{^6^} shares", "[^a]: Note."]
    assert (outline.taken[0].places, outline.taken[1].parent) == ([2, 5, 3], 0)
    with pytest.raises(Refusal, match="No row stands before it"):
        outline.do("type_in", "L1", "action", "join")
    assert corrected(outline.entries, {"0": {"action": "join"}})[0].action == "take"


def test_a_heading_moves_into_the_text_and_part_of_it_back():
    outline = Outline(
        entry(1, "4", "Fees. Members pay", "within a day.", first=0),
        lines=[Line(1, "4. Fees. Members **pay** within a day.")],
    )
    before = outline.rows
    outline.do("move", "L1")
    assert outline.rows == [("4", "", "Fees. Members **pay** within a day.")]
    outline.heading_to("L1", "Fees.")
    assert outline.rows == [("4", "Fees", "Members **pay** within a day.")]
    outline.do("undo", "L1:move")
    assert outline.rows == before


def test_what_was_typed_moves_with_the_heading():
    outline = Outline(entry(1, "4", "Fes", "Of members", "They pay."))
    outline.do("type_in", "L1", "heading", "Fees")
    outline.heading_to("L1", "members")
    assert outline.rows == [("4", "Fees Of members", "They pay.")]
    outline.do("undo", "L1:heading")
    outline.do("move", "L1")
    assert outline.rows == [("4", "", "Fees\nOf members\nThey pay.")]
    outline.do("undo", "L1:move")
    assert outline.rows == [("4", "Fees", "Of members\nThey pay.")]


def test_the_same_corrections_fit_the_other_side_of_a_redline():
    after = Outline(
        entry(1, "1", "New"), entry(2, "1.1", "Scope", "All listed trades. 1.3 Fees. They are 5.")
    )
    key = after.split("L2", "1.3")
    before = [entry(2, "1.1", "Scope", "All listed trades. 1.2 Fees. They are 3.")]
    shorter = [entry(2, "1.1", "Scope", "Trades. 1.3 Fees. They are 3.")]
    for entries, number in ((before, "1.2"), (shorter, "1.3")):
        match = corrected(entries, after.corrections)[1]
        assert (match.index, match.entry.number, match.entry.heading) == (key, number, "Fees")
        assert match.entry.body == "They are 3."


def test_rows_of_one_line_have_keys_of_their_own():
    entries = [entry(3, "1", "One"), entry(3, "2", "Two")]
    assert [each.entry.heading for each in corrected(entries, {"L3x1": {"heading": "Zwei"}})] == [
        "One",
        "Zwei",
    ]


def test_left_out_words_come_back_where_they_stood():
    entries = [entry(4, "1", "Scope", "First.", "[^a]: Note.", gaps=[1]), entry(9, "1.1", "Fees", parent=0)]
    lines = [Line(1, "**Whereas** we trade"), Line(2, "Cover"), Line(7, "a {_b_} | c", words="a {_b_} | c")]
    source = Source([], [(line, "Why") for line in lines])
    first, _cover, last = left_out_keys(source)
    take_into_text(entries, source, [first, last])
    assert [(each.number, each.parent) for each in entries] == [("0", None), ("1", None), ("1.1", 1)]
    assert entries[0].lines == ["**Whereas** we trade"] and entries[0].doubts
    assert [Stretch(each).words for each in entries[1].lines[:2]] == [["First."], ["a", "{_b_}", "|", "c"]]
    assert (entries[1].places, entries[1].gaps) == ([5, 7, 6], [1])
    assert [line.text for line, _why in source.left_out] == ["Cover"]


WORDS = [
    *("Fees.", "the", "Members", "pay;", "1.4", "2.", "(a)", "-", "|", "Rule", "§", "7", "U.S.", "Title:"),
    *("10{^6^}", "x[^a]", "**bold**", "{=**=}", "{={_=}", "{$a+b$}", "a{/}b", "{=[^a]:=}"),
    *("{[our site](https://exchange.example)}", "**two words**", "{_in **both** styles_}"),
]


def some_outline(chance):
    entries = []
    for count in range(1, 4):
        lines = []
        for _ in range(chance.randint(0, 3)):
            words = " ".join(chance.choices(WORDS, k=chance.randint(1, 7)))
            lines.append(
                chance.choice([f"Text {words}", f"(1) {words}", f"{{>2}} Text {words}", "| a | b |"])
            )
        lines += ["[^a]: A note"] * chance.randint(0, 1)
        more = {
            "first": chance.randint(0, 1),
            "gaps": [0] * chance.randint(0, 1),
            "parent": 0 if count > 1 else None,
        }
        entries.append(
            entry(10 * count, f"9.{count}", chance.choice(["", "Some {_heading_}"]), *lines, **more)
        )
    return Outline(*entries)


def characters(outline):
    """In order, footnotes apart. A number that was only proposed is none of the file's."""
    text, notes = [], Counter()
    for each in outline.taken:
        is_proposed = any("proposal" in doubt for doubt in each.doubts)
        text += [each.word, "" if is_proposed else each.number, each.heading]
        for stretch in map(Stretch, each.lines):
            if stretch.footnote:
                notes[stretch.text] += 1
            else:
                text += stretch.words
    return "".join("".join(text).split()), notes


def some_step(outline, chance):
    """Makes a correction, and returns what undoes it."""
    now = outline.now
    key = chance.choice([key for key, row in now.rows.items() if row.told.get("action") != "join"])
    kind = chance.choice(["split", "split", "heading_to", "move", "join"])
    told = now.rows[key].told
    if kind == "join" and key != "L10":
        outline.do("type_in", key, "action", "join")
        return "type_in", key, "action", "take"
    if kind == "move" and not told:
        return "undo", f"{outline.do('move', key)}:move"
    offers = now.places_to_split(key) if kind == "split" else now.ends_of_heading(key)
    offered = [sent for offer in offers for _word, sent in offer.words if sent]
    if kind in ("split", "heading_to") and offered:
        sent = chance.choice(offered)
        made = outline.do(kind, sent)
        once = deepcopy(outline.corrections)
        assert (outline.do(kind, sent), outline.corrections) == (made, once)
        return "undo", f"{made}:{kind.removesuffix('_to')}"
    return None


def test_no_correction_loses_doubles_or_reorders_a_character_and_each_can_be_undone():
    for seed in range(60):
        chance = random.Random(seed)
        outline = some_outline(chance)
        (text, notes), gaps, steps = characters(outline), sum(len(each.gaps) for each in outline.entries), []
        for _ in range(6):
            before = outline.taken
            if undo := some_step(outline, chance):
                steps.append((undo, before))
            now, now_notes = characters(outline)
            # Only the stop that closes a new number or heading may go.
            closing = sum(bool(t.get("numbered")) + ("heading_to" in t) for t in outline.corrections.values())
            assert 0 <= len(text) - len(now) <= closing, seed
            assert [each for each in now if each not in ".:"] == [
                each for each in text if each not in ".:"
            ], seed
            assert now_notes == notes and sum(len(each.gaps) for each in outline.taken) == gaps, seed
            for index, match in enumerate(matches := corrected(outline.entries, outline.corrections)):
                parent = match.entry.parent
                assert len(match.entry.places) == len(match.entry.lines), seed
                assert parent is None or (parent < index and matches[parent].action != "join"), seed
        for undo, before in reversed(steps):
            outline.do(*undo)
            assert outline.taken == before, seed
