"""A provision as the editor is given it: its wording in one language, its document and its marks."""

from collections.abc import Sequence
from typing import Any

from amendments.editor.beside import beside
from amendments.editor.data_picking import drawn
from amendments.editor.document import Node, body_in, document_of
from amendments.editor.marks import Marks, marks_of
from amendments.editor.shapes import Wording
from amendments.redline.filling import sources_in
from amendments.rulebook.as_read import compared_texts
from amendments.rulebook.sections import marked
from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values


def wording_of(provision: Values | None, language: str) -> Wording:
    """Its own: no other language stands in for one that is empty."""
    values = provision or {}
    return Wording(heading=values.get(f"heading_{language}", ""), body=values.get(f"body_{language}", ""))


def opening(comparison: Comparison, provision: Difference, language: str, other: str = "") -> dict[str, Any]:
    wording = wording_of(provision.new, language)
    document = document_of(wording.body, wording.heading)
    return {"document": document} | marking(
        comparison, provision, language, other, document, body_in(document)
    )


def marking(
    comparison: Comparison,
    provision: Difference,
    language: str,
    other: str,
    document: Node,
    nodes: Sequence[Node | None],
) -> dict[str, Any]:
    """For a document that reads as the provision does. `nodes` are those that its text was written from."""
    old, new = wording_of(provision.old, language), wording_of(provision.new, language)
    marks, shown_beside = Marks(), []
    sources = list(sources_in(new.body))
    if other or sources or old != new:  # most provisions of a page have nothing to mark
        blocks = compared_texts(comparison, old.body, new.body, language)
        shown_beside = beside(comparison, provision, blocks, other) if other else []
        marks = marks_of(document, nodes, marked(old.heading, new.heading), blocks, shown_beside)
    for source in sources:
        marks.data[source] = drawn(comparison.after, source, language, marks.data.get(source, {}).get("html"))
    return {
        "wording": new.model_dump(),
        "marks": {name: each for name, each in vars(marks).items() if each or name not in ("data", "former")},
        # The marks hold for as long as this and the wording stay the same.
        "basis": digest_of([old.heading, old.body, shown_beside, marks.data])[:12],
    }
