"""Documents in other exchanges' styles, written as indented outlines."""

from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.standing import standing


class Book:
    """`Book(exchange, "part I", " 1", " 2: Its text")`: one more space is one level deeper."""

    def __init__(self, exchange, *lines, draft=None, code="rules", **document):
        self.exchange, self.code = exchange, code
        self.draft = draft or exchange.draft()
        exchange.add(self.draft, DOCUMENT, **{"code": code, "title_en": "Market Rules"} | document)
        self.keys, above = [], {-1: ""}
        for line in lines:
            depth = len(line) - len(line.lstrip())
            name, _, body = line.strip().partition(": ")
            level, _, number = name.rpartition(" ")
            place = {"document": code, "parent": above[depth - 1], "level": level or "provision"}
            above[depth] = exchange.add(self.draft, PROVISION, number=number, body_en=body, **place)
            self.keys.append(above[depth])

    @property
    def who(self):
        return self.exchange.editor, self.draft

    @property
    def numbers(self):
        outline = Outline.of(standing(self.draft).after)
        return " ".join(outline.places[key].number for key, _depth in outline.order(self.code))

    def body(self, index):
        return standing(self.draft).after.get(PROVISION, self.keys[index])["body_en"]
