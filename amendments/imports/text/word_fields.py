"""Word's fields. Each has a code, which no reader sees, and mostly a result, which stands in the text."""

import re
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from amendments.imports.text.tracking import W

_WORD = re.compile(r'"([^"]*)"|(\S+)')


@dataclass(eq=False)
class Field:
    begin: Any  # the `fldChar` that opens it, or the `fldSimple`
    code: str = ""
    has_result: bool = False
    is_closed: bool = False
    is_in_code: bool = True  # while the runs are gone through

    @property
    def words(self) -> list[str]:
        return [quoted or bare for quoted, bare in _WORD.findall(self.code)]

    @property
    def kind(self) -> str:
        first = re.match(r"\s*([A-Za-z]+|=)", self.code)
        return first[1].upper() if first else ""

    @property
    def argument(self) -> str:
        words = self.words[1:]
        return words[0] if words and not words[0].startswith("\\") else ""

    def switch(self, name: str) -> str:
        """What follows a switch such as \\l."""
        words = self.words
        return words[words.index(name) + 1] if name in words[:-1] else ""


@dataclass
class Fields:
    """Where the runs of one part stand. A field may reach across paragraphs."""

    begun: dict[Any, Field] = field(default_factory=dict)  # by `Field.begin`
    _around: dict[Any, list[tuple[Field, bool]]] = field(default_factory=dict)

    def around(self, run: Any) -> list[Field]:
        """Outermost first. One that never ends is no field."""
        return [each for each, _in_code in self._around.get(run, ()) if each.is_closed]

    def is_code(self, run: Any) -> bool:
        return any(each.is_closed and in_code for each, in_code in self._around.get(run, ()))

    def follow(self, root: Any) -> None:
        _set_borders_apart(root)
        opened: list[Field] = []
        for run in root.iter(f"{W}r", f"{W}fldSimple"):
            if run.tag == f"{W}fldSimple":
                self._follow_simple(run)
                continue
            if opened:
                inner = self._around.get(run, [])
                self._around[run] = [(each, each.is_in_code) for each in opened[-20:]] + inner
            for child in run:
                self._step(child, opened)

    def _follow_simple(self, element: Any) -> None:
        simple = self.begun[element] = Field(element, element.get(f"{W}instr", ""), is_closed=True)
        simple.has_result = next(element.iter(f"{W}t", f"{W}delText", f"{W}sym"), None) is not None
        for run in element.iter(f"{W}r"):
            self._around.setdefault(run, []).append((simple, False))

    def _step(self, child: Any, opened: list[Field]) -> None:
        kind = child.get(f"{W}fldCharType")
        if kind == "begin":
            opened.append(Field(child))
            self.begun[child] = opened[-1]
        elif not opened:
            return
        elif kind == "separate":
            opened[-1].is_in_code = False
        elif kind == "end":
            opened.pop().is_closed = True
        elif child.tag in (f"{W}instrText", f"{W}delInstrText"):
            if opened[-1].is_in_code:
                opened[-1].code += child.text or ""
        elif child.tag in (f"{W}t", f"{W}delText", f"{W}sym", f"{W}drawing", f"{W}pict", f"{W}object"):
            for each in opened[-20:]:
                each.has_result = each.has_result or not each.is_in_code


def _set_borders_apart(root: Any) -> None:
    """Gives each border of a field a run of its own, so that a run is all code or all result."""
    for run in {border.getparent() for border in root.iter(f"{W}fldChar")}:
        properties = run.find(f"{W}rPr")
        content = [child for child in run if child is not properties]
        if run.tag != f"{W}r":
            continue
        for child in reversed(content[1:]):
            run.addnext(own := run.makeelement(run.tag))
            own.extend([child] if properties is None else [deepcopy(properties), child])
