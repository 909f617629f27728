from amendments.circulars.papers.layout import column_widths
from amendments.redline import compare_cells
from amendments.redlining import Column, RecordTable


def test_an_old_code_and_its_new_one_get_room_for_one_line_in_a_crowded_table():
    name = "A name that is long enough to take all the room that is left " * 5
    row = compare_cells([name, "CH12", "CH12 CH11"], [name, "CH11", "CH12 CH11"])
    _name, changed, plain = column_widths(
        RecordTable("", [Column("Name"), Column("ID"), Column("ID")], [row])
    )
    assert changed == plain
