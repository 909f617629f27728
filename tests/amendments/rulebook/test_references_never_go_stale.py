"""Random insertions, moves and deletions, by operation and by hand, against a model of the document.

The model knows each provision, paragraph and item by a word of its own, and reads references with its own
few expressions. `REFERENCE_EXAMPLES=2000` runs it long.
"""

import os
import re
from dataclasses import dataclass, field
from hashlib import sha256

from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from amendments.checks.running import check_draft
from amendments.errors import Refusal
from amendments.rulebook import structure
from amendments.rulebook.cross_references.offer import offer_for, update_references
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.timeline.standing import standing
from tests.exchange import TODAY

CITATION = re.compile(r"\[(\w+): ([^\]]+)\]")
SIZES = (4, 4, 3)  # of the first document: provisions, paragraphs in each, items in the first two


@dataclass(eq=False)
class Unit:
    word: str
    parts: list = field(default_factory=list)
    key: str = ""

    def all(self):
        return [self, *(each for part in self.parts for each in part.all())]

    @property
    def text(self):
        return f"{self.word} " + " ".join(re.findall(".{5}", sha256(self.word.encode()).hexdigest())[:4])


def name_at(depth, index):
    return (f"1.{index + 1}", str(index + 1), "abcdefgh"[index])[depth]


class Document:
    def __init__(self):
        self.made = 0
        self.root = Unit("root", [self.unit() for _ in range(SIZES[0])])
        for provision in self.root.parts:
            provision.parts = [self.unit() for _ in range(SIZES[1])]
            for paragraph in provision.parts[:2]:
                paragraph.parts = [self.unit() for _ in range(SIZES[2])]
        self.meant = {}  # by a reference's tag, the words of what it was written for

    def unit(self):
        self.made += 1
        return Unit(f"word{self.made}x")

    def path(self, draw, depth):
        """A random way down to a unit at that depth, or as deep as there is one."""
        found = [self.root]
        while len(found) < depth + 2 and found[-1].parts:
            found.append(draw(st.sampled_from(found[-1].parts)))
        return found

    def reference(self, draw, citing):
        *above, unit = self.path(draw, draw(st.integers(0, 2)))
        depth, siblings = len(above) - 1, above[-1].parts
        first = siblings.index(unit)
        last = draw(st.integers(first, len(siblings) - 1))
        names = [
            name_at(depth, index).join(("(", ")") if depth == 2 else ("", "")) for index in (first, last)
        ]
        words = names[0] if first == last else draw(st.sampled_from([" to ", " and "])).join(names)
        if depth == 2:
            words = name_at(1, above[1].parts.index(above[2])) + words
        if depth:
            number = name_at(0, self.root.parts.index(above[1]))
            words = f"paragraph {words}" + ("" if above[1] is citing else f" of Rule {number}")
        else:
            words = f"Rule {words}"
        self.meant[tag := f"tag{len(self.meant)}"] = self.read(words, citing)
        return f" [{tag}: {words}]"

    def read(self, words, citing):
        """The words of the units that a reference names, or None if it names something that is not there."""
        inner, _, number = words.removeprefix("paragraph ").partition(" of Rule ")
        try:
            if words.startswith("Rule"):
                found = []
                for piece in re.split(", | and ", words.removeprefix("Rule ")):
                    ends = [int(each[2:]) for each in piece.split(" to ")]
                    found += [self.root.parts[place - 1] for place in range(ends[0], ends[-1] + 1)]
                return {each.word for each in found}
            provision, found, paragraph = self.root.parts[int(number[2:]) - 1] if number else citing, [], None
            for piece in re.split(", | and ", inner):
                ends = []
                for figure, letter in re.findall(r"(?=\S)(\d*)(?:\((\w)\))?(?: to |$)", piece):
                    paragraph = provision.parts[int(figure) - 1] if figure else paragraph
                    among = paragraph.parts if letter else provision.parts
                    ends.append(ord(letter) - ord("a") if letter else int(figure) - 1)
                found += [among[place] for place in range(ends[0], ends[-1] + 1)]
            return {each.word for each in found}
        except IndexError:
            return None


class Drafting:
    def __init__(self, staff, draw):
        self.staff, self.draw, self.document = staff, draw, Document()
        self.draft = staff.draft(TODAY)
        staff.add(self.draft, DOCUMENT, code="rules", title_en="Market Rules")
        self.part = staff.add(
            self.draft, PROVISION, document="rules", level="part", number="1", heading_en="All"
        )
        for index, provision in enumerate(self.document.root.parts):
            cites = {each.word: self.document.reference(draw, provision) for each in provision.parts[1:]}
            self.add(provision, name_at(0, index), cites)
        staff.enact(self.draft)
        self.draft = staff.draft()
        self.who = staff.editor, self.draft

    def add(self, provision, number, tails):
        place = {"document": "rules", "parent": self.part, "number": number}
        provision.key = self.staff.add(self.draft, PROVISION, body_en=self.body(provision, tails), **place)

    def body(self, provision, tails):
        lines = [provision.text + tails.get(provision.word, "")]
        for index, paragraph in enumerate(provision.parts):
            lines.append(f"({name_at(1, index)}) {paragraph.text}{tails.get(paragraph.word, '')}")
            for place, item in enumerate(paragraph.parts):
                lines.append(f"({name_at(2, place)}) {item.text}{tails.get(item.word, '')}")
        return "\n".join(lines)

    def stored(self, provision):
        return standing(self.draft).after.get(PROVISION, provision.key)

    def tails(self, provision):
        """What follows each unit's own text: its references, as they read by now."""
        return dict(re.findall(r"(word\d+x)(?: \w{5}){4}(.*)", self.stored(provision)["body_en"]))

    def retype(self, provision, tails):
        self.staff.change(self.draft, PROVISION, provision.key, body_en=self.body(provision, tails))

    def step(self):
        draw = self.draw
        action = draw(st.sampled_from(["insert", "insert", "move", "move", "delete", "cite", "update"]))
        path = self.document.path(draw, draw(st.integers(0, 2)))
        if action == "update":
            update_references(*self.who)
        elif action == "cite":
            tails = self.tails(path[1])
            tails[path[-1].word] += self.document.reference(draw, path[1])
            self.retype(path[1], tails)
        elif len(path[-2].parts) > 1 and (action != "insert" or len(path[-2].parts) < 8):
            self.rearrange(action, path, by_hand=draw(st.booleans()))

    def rearrange(self, action, path, by_hand):
        *above, unit = path
        old, depth = above[-1].parts, len(above) - 1
        new = [each for each in old if each is not unit or action == "insert"]
        unit = self.document.unit() if action == "insert" else unit
        place = self.draw(st.integers(0, len(new)))
        after = new[place - 1] if place else None
        if action != "delete":
            new.insert(place, unit)
        if not by_hand:
            try:
                self.operate(action, above, unit, after)
            except Refusal:
                gone = {each.word for each in unit.all()}
                assert action == "delete" and any(gone & words for words in self.document.meant.values())
                return
        above[-1].parts = new
        if by_hand and depth:
            self.retype(above[1], self.tails(above[1]))
        elif by_hand:
            self.renumber_by_hand(action, unit, old, new)

    def renumber_by_hand(self, action, unit, old, new):
        if action == "delete":
            self.staff.end(self.draft, PROVISION, unit.key)
        for each in new:  # out of the way first, since the form refuses a number that is taken
            if each in old and old.index(each) != new.index(each):
                self.staff.change(self.draft, PROVISION, each.key, number=f"1.{new.index(each) + 50}")
        for index, each in enumerate(new):
            if each in old:
                self.staff.change(self.draft, PROVISION, each.key, number=name_at(0, index))
        if action == "insert":
            self.add(unit, name_at(0, new.index(unit)), {})

    def operate(self, action, above, unit, after):
        if len(above) == 1:
            after = after and after.key
            if action == "insert":
                typed = {"document": "rules", "parent": self.part, "body_en": unit.text}
                unit.key = structure.insert_provision(*self.who, typed, after=after).key
            elif action == "move":
                structure.move_provision(*self.who, unit.key, parent=self.part, after=after)
            else:
                structure.delete_provision(*self.who, unit.key, shift=True)
            return
        outer = name_at(1, above[1].parts.index(above[2])) if len(above) == 3 else ""

        def address(each):
            name = name_at(len(above) - 1, above[-1].parts.index(each))
            return f"{outer}({name})" if outer else name

        who, place = (*self.who, above[1].key), address(after) if after else outer and f"{outer}:"
        if action == "insert":
            structure.insert_paragraph(*who, place or None, {"en": unit.text})
        elif action == "move":
            structure.move_paragraph(*who, address(unit), place or None)
        else:
            structure.delete_paragraph(*who, address(unit))

    def references(self):
        """Each one's provision and words, whether it is right, and whether it could be."""
        present = {each.word for each in self.document.root.all()}
        for index, provision in enumerate(self.document.root.parts):
            stored = self.stored(provision)
            assert (stored["number"], stored["body_en"]) == (
                name_at(0, index),
                self.body(provision, self.tails(provision)),
            )
            for tag, words in CITATION.findall(stored["body_en"]):
                meant = self.document.meant[tag]
                yield provision.key, words, self.document.read(words, provision) == meant, meant <= present


@settings(
    max_examples=int(os.environ.get("REFERENCE_EXAMPLES", 20)),
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)
@given(data=st.data())
def test_every_reference_keeps_its_meaning_or_is_flagged(staff, data):
    with transaction.atomic():
        drafting = Drafting(staff, data.draw)
        for _ in range(data.draw(st.sampled_from([8, 5, 2]))):
            drafting.step()
        for is_updated in (False, True):
            comparison = standing(drafting.draft)
            offer = offer_for(comparison)
            stale = {(each.key, each.citation.words) for each in (*offer.updates.values(), *offer.left)}
            found = {
                each.key for each in check_draft(comparison) if each.check.startswith(("moved", "reference"))
            }
            wrong = set()
            for key, words, is_right, can_be_right in drafting.references():
                assert is_right or not (is_updated and can_be_right), f"“{words}” was not rewritten"
                wrong |= set() if is_right else {(key, words)}
            # A list whose members have changed places is rewritten too, for the sake of "respectively".
            assert wrong <= stale and all(re.search(", | and ", words) for _key, words in stale - wrong)
            assert found == {key for key, _words in stale}
            update_references(*drafting.who)
        transaction.set_rollback(True)
