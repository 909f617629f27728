"""Accepting or rejecting all of Word's tracked changes."""

from typing import Any

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
ADDED, REMOVED = (f"{W}ins", f"{W}moveTo"), (f"{W}del", f"{W}moveFrom")
PLACE = "place"  # an attribute that the reader gives each paragraph and row: its count in the file
_RESTYLED = (f"{W}rPrChange", f"{W}pPrChange", f"{W}tcPrChange", f"{W}trPrChange")
_TEXT: tuple[str, ...] = (
    "{*}t",
    f"{W}delText",
    f"{W}sym",
    f"{W}noBreakHyphen",
    f"{W}footnoteReference",
    f"{W}endnoteReference",
)
_TEXT += (f"{W}drawing", f"{W}pict", f"{W}object")
# These outlive an emptied paragraph, since their partners stand in others.
_BORDERS = (f"{W}fldChar", f"{W}instrText", f"{W}commentRangeStart", f"{W}commentRangeEnd")


def settle(root: Any, *, accept: bool) -> int:
    """Accepts or rejects every tracked change in the XML tree, in place. Returns how many there were."""
    count = sum(1 for _ in root.iter(*ADDED, *REMOVED, *_RESTYLED))
    settle_styles(root, accept=accept)
    for mark in list(root.iter(f"{W}cellDel" if accept else f"{W}cellIns")):
        _remove(mark.getparent().getparent())
    joined = []
    for mark in list(root.iter(*(REMOVED if accept else ADDED))):
        holder = mark.getparent()
        if holder.tag == f"{W}trPr":
            _remove(holder.getparent())
        elif holder.tag.endswith("}ctrlPr") and holder.getparent().tag.endswith("Pr"):
            _dissolve(holder.getparent().getparent())  # a fraction, root or the like in an equation
        elif holder.tag == f"{W}numPr":
            _remove(holder)
        elif holder.tag != f"{W}rPr":
            _remove(mark)
        elif holder.getparent().tag == f"{W}pPr" and mark.tag in (f"{W}ins", f"{W}del"):
            # The paragraph's end mark goes. That of a moved paragraph stays, and leaves it empty.
            joined.append(holder.getparent().getparent())
    # Without its paragraph mark, what is left of a paragraph runs on into the next.
    for paragraph in joined:
        following = next(paragraph.itersiblings(f"{W}p", f"{W}tbl"), None)
        content = [child for child in paragraph if child.tag != f"{W}pPr"]
        has_text = next(paragraph.iter(*_TEXT), None) is not None
        if not has_text:
            content = [child for child in content if next(child.iter(*_BORDERS), None) is not None]
        if following is not None and following.tag == f"{W}p":
            start = int(following.find(f"{W}pPr") is not None)
            following[start:start] = content
            if has_text and PLACE in paragraph.attrib:
                following.set(PLACE, paragraph.get(PLACE))
            _remove(paragraph)
        elif not has_text:
            _remove(paragraph)
    return count


def settle_styles(root: Any, *, accept: bool) -> int:
    """Only the changes of format. Returns how many there were."""
    changes = list(root.iter(*_RESTYLED))
    for change in changes:
        _settle_style(change, accept=accept)
    return len(changes)


def _settle_style(change: Any, *, accept: bool) -> None:
    properties = change.getparent()
    _remove(change)
    if not accept and properties is not None and len(change):
        # The marks of a paragraph's end stand among its properties, and are settled by themselves.
        marks = [each for each in properties if each.tag in (f"{W}rPr", f"{W}sectPr", *ADDED, *REMOVED)]
        properties[:] = [*change[0], *marks]


def _dissolve(structure: Any) -> None:
    """Leaves of it only what its arguments hold."""
    if structure.getparent() is not None:
        for argument in structure:
            if not argument.tag.endswith("Pr"):
                for child in list(argument):
                    structure.addprevious(child)
        _remove(structure)


def _remove(element: Any) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
