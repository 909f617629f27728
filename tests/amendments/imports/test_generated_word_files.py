"""Files of random constructs. Each word is unique and says on which sides of the changes it can be seen."""

import random
import re
from itertools import count

import pytest

from tests import word_xml as xml
from tests.amendments.imports.reading_word import accounted
from tests.word_xml import p, run, val

STYLES = xml.style("Struck", xml.STRIKE, "character") + xml.style("Unseen", xml.HIDDEN, "character")
LISTS = xml.numbering(
    1, xml.level(0, "decimal", "(%1)"), xml.level(1, "lowerLetter", "(%2)"), xml.level(2, "bullet", "o")
)
LOOKS = ("", "", xml.BOLD, "<w:i/>", "<w:caps/>", val("vertAlign", "superscript"), val("position", "-8"))
SIGNS = (
    "**",
    "{_",
    "_}",
    "|",
    "[^1]",
    "{$",
    "(a) ",
    "1.2 ",
    "\n",
    "\t",
    "=}",
    "{/}",
    "- ",
    "{>2} ",
    "é",
    "\ue000",
)
_WORD = re.compile(r"(?i)\b(both|new|old|none)(\d+)q")


class Author:
    def __init__(self, seed):
        self.random, self.numbers = random.Random(seed), count(1)
        self.written, self.notes = [], {"footnote": "", "endnote": ""}

    def word(self, side):
        self.written.append((side, str(next(self.numbers))))
        return " {}{}q ".format(*self.written[-1])

    def note(self):
        kind, key = self.random.choice(list(self.notes)), next(self.numbers)
        self.notes[kind] += xml.note(key, *self.pieces(in_note=True), kind=kind)
        return xml.cite(key, kind)

    def pieces(self, *, in_note=False):
        word, choice = self.word, self.random.choice
        makers = [
            *[lambda: run(word("both"), choice(LOOKS))] * 5,
            *[lambda: run(choice(SIGNS), choice(LOOKS))] * 3,
            lambda: run(word("old"), choice([xml.STRIKE, val("rStyle", "Struck")])),
            lambda: run(word("new"), xml.UNDERLINE),
            lambda: xml.tracked("del", run(word("old"))),
            lambda: xml.tracked("ins", run(word("new"))),
            lambda: xml.tracked("ins", run(word("none"), xml.STRIKE)),
            lambda: run(word("none"), choice([xml.HIDDEN, val("rStyle", "Unseen")])),
            lambda: run("£ a", xml.font("Symbol") + choice(["", xml.STRIKE, xml.HIDDEN])),
            lambda: run('<w:sym w:font="Wingdings" w:char="F0FC"/><w:noBreakHyphen/>'),
            lambda: xml.field("REF a \\h", word("both")),
            lambda: xml.field(choice(["LISTNUM", "SYMBOL 177", "EQ \\f(a,b)", "SEQ x", "DATE"])),
            lambda: xml.control(run(word("both"))),
            lambda: xml.control(run(word("none")), "<w:showingPlcHdr/>"),
            lambda: xml.drawing("Seal"),
            lambda: xml.text_box(p("Box")),
            lambda: choice(["{}", xml.tracked("del", "{}")]).format(
                "<m:oMath><m:r><m:t>x</m:t></m:r></m:oMath>"
            ),
            *[self.note] * (not in_note),
        ]
        return [choice(makers)() for _piece in range(self.random.randint(0, 6))]

    def paragraph(self):
        mark = self.random.choice(["", "", "", "", xml.HIDDEN, xml.tracked("del"), xml.tracked("ins")])
        if self.random.random() < 0.3:
            return xml.item(self.random.randrange(3), *self.pieces(), mark=mark)
        return p(*self.pieces(), style=self.random.choice(["", "", "Head"]), mark=mark)

    def block(self, depth=0):
        kind = self.random.random()
        if kind < 0.7 or depth == 2:
            return self.paragraph()
        if kind < 0.8:
            return xml.control(self.block(depth + 1))
        if kind < 0.85:
            text = self.block(depth + 1) + p("A member pays the fee.")
            return xml.table(xml.row(self.random.choice(["1.1", "(a)"]), xml.cell(text)))
        rows = []
        for _row in range(self.random.randint(1, 3)):
            cells = []
            for _cell in range(self.random.randint(1, 3)):
                merge = self.random.choice(["", "", val("gridSpan", 2), "<w:vMerge/>", "<w:hMerge/>"])
                cells.append(xml.cell(self.block(depth + 1), merge))
            rows.append(xml.row(*cells, settings=val("gridBefore", self.random.choice([0, 0, 1]))))
        return xml.table(*rows)

    def file(self):
        body = [p("These rules bind every member. " * 20), *(self.block() for _block in range(8))]
        notes = {f"{kind}s": content for kind, content in self.notes.items()}
        return xml.docx(*body, styles=STYLES, numbering=LISTS, header=p(self.word("none")), **notes)


def words_in(lines):
    return sorted((side.lower(), number) for line in lines for side, number in _WORD.findall(line.words))


@pytest.mark.parametrize("seed", range(40))
def test_each_word_arrives_once_on_its_sides_and_is_listed_on_the_others(seed):
    author = Author(seed)
    content = author.file()
    for side in ("new", "old"):
        source = accounted(content, accept=side == "new")
        seen = [word for word in author.written if word[0] in ("both", side)]
        assert words_in(source.lines) == sorted(seen)
        assert words_in(line for line, _why in source.left_out) == sorted(set(author.written) - set(seen))
