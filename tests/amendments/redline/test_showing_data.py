import pytest

from amendments.imports.text.shown_data import with_stored_data
from amendments.redline import Table, compare_blocks, elide, merge, read_blocks, write_blocks
from amendments.redline.data_signs import TableOf, ValueOf, parsed, sign_for
from amendments.redline.faults import sign_faults
from amendments.redline.filling import Grid, as_read, sources_in
from amendments.redline.formats import upgraded
from amendments.redline.wording import read_wording
from amendments.redlining.html import blocks_html

TICK, NAME = "{<tick of product f:DAX>}", "{<name of product f:DAX>}"
TABLE = "{<table of products: name, tick>}"


class Products:
    def __init__(self, **rows):
        self.rows = rows or {"DAX": ("DAX", "0.5"), "SMI": ("SMI", "1")}

    def words(self, source):
        asked = parsed(source)
        return "" if isinstance(asked, TableOf) else self.rows[asked.key[2:]][asked.field == "tick"]

    def grid(self, source):
        return Grid(("Name", "Tick"), (False, True), self.rows)


def marks(blocks):
    found = []
    for block in blocks:
        cells = (
            [cell for row in block.rows for cell in row.cells] if isinstance(block, Table) else [block.runs]
        )
        found += [(run.op, run.text) for cell in cells for run in cell if run.op != "equal"]
    return found


def test_a_change_of_the_data_is_marked_in_sentences_cells_and_footnotes():
    text = f"(1) It is **{TICK}**.[^1]\n| a | b |\n| DAX | EUR {TICK} |\n[^1]: Or {TICK}."
    blocks = compare_blocks(text, text, data=(Products(), Products(DAX=("DAX", "1"))))
    assert marks(blocks) == [("delete", "0.5"), ("insert", "1")] * 3
    assert write_blocks(read_blocks(text)) == text


def test_what_was_typed_and_now_comes_from_the_data_is_not_marked():
    typed = "It is 0.5.\n| Name | Tick |\n| DAX | 0.5 |\n| SMI | 1 |"
    assert as_read(f"It is {TICK}.\n{TABLE}", Products()) == typed
    assert marks(compare_blocks(typed, f"It is {TICK}.\n{TABLE}", data=(Products(), Products()))) == []


def test_a_row_is_known_by_its_record():
    after = Products(SLI=("SMI", "1"), DAX=("DAX 40", "0.5"))
    (table,) = compare_blocks(TABLE, TABLE, data=(Products(), after))
    assert [row.op for row in table.rows] == ["equal", "insert", "change", "delete"]


@pytest.mark.parametrize("name", ["a|b **x**", "{<}", "(1) [^1] =}", "---", TICK, "<b>&", "{_a_} {$b$}"])
def test_data_is_text(name):
    data, text = Products(DAX=(name, name)), f"{NAME} and\n| {NAME} |\n{TABLE}\n{TABLE}\n| end |"
    for blocks in (read_blocks(text, data), read_blocks(as_read(text, data))):
        sentence, typed, shown, *others = [block for block in blocks if getattr(block, "runs", True)]
        cells = [sentence.runs, typed.rows[0].cells[0], *shown.rows[1].cells]
        assert ["".join(run.text for run in cell) for cell in cells] == [f"{name} and", name, name, name]
        assert len(others) == 2
        assert "<b>" not in blocks_html(blocks)


def test_any_key_or_value_can_be_asked_for():
    odd = " a,b;c|{d}>%2C* "
    for asked in (
        ValueOf("table.fees", odd, "own_fee"),
        TableOf("products", ("name",), (("name", (odd, "")),)),
    ):
        assert list(map(parsed, sources_in(f"x {sign_for(str(asked))}"))) == [asked]


def test_earlier_and_literal_text_shows_no_data_and_slips_are_faults():
    assert not list(sources_in(upgraded(TICK) + f"{{={TICK}=}}"))
    text = f"{{<tick>}}\nSee {TABLE}\n{{<tick of\n{TABLE}\n| a | {{<}} |"
    assert [fault.kind for fault in sign_faults(text)] == ["unclosed", "data", "data table"]


def test_two_edits_of_one_sign_conflict():
    assert merge(TICK, TICK.replace("tick", "name"), TICK.replace("DAX", "SMI")) is None


def test_an_excerpt_counts_a_table_of_data_as_comments_do():
    old = f"{TABLE}\nIt is {TICK}.\nOld."
    gap, _changed = elide(compare_blocks(old, old.replace("Old", "New"), data=(Products(), Products())))
    assert gap.left_out == len(read_wording(old).lines) - 1 == 2


def test_words_from_word_become_data_again_only_where_they_are_untouched():
    data = Products(DAX=("DAX", "1"), SMI=("SMI", "1"))
    smi = TICK.replace("DAX", "SMI")
    stored = f"- {TICK} for DAX;\n- {smi} for SMI;\n| Size | {TICK}% |\n{TABLE}"
    sent = as_read(stored, data).replace("\n{>0}", "\nAnd:")
    assert with_stored_data(stored, sent, data) == (stored.replace(TABLE, f"And:\n{TABLE}"), [])
    edited = sent.replace("- 1 for DAX;\n", "").replace("1%", "1.5%").replace("| SMI | 1 |", "| SMI | 2 |")
    text, lost = with_stored_data(stored, edited, data)
    assert text.startswith(f"- {smi} for SMI;\n| Size | 1.5% |")
    assert [sign_for(source) for source in lost] == [TABLE, TICK, TICK]
