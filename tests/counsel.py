"""What counsel does to an exported file, as Word would save it."""

import io
import subprocess
import zipfile
from copy import deepcopy
from itertools import count, takewhile

from lxml import etree

from amendments.circulars.papers.word import as_docx
from amendments.circulars.papers.word_comments import W14, W15
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.text.round_trip import draft_text
from amendments.imports.text.tracking import W
from amendments.imports.uploads import receive
from tests.word_files import find

_EMPTY = {"comments": f"{W}comments", "commentsExtended": f"{{{W15}}}commentsEx"}


def element(name, parent=None, **attributes):
    made = etree.Element(W + name, {W + key: str(value) for key, value in attributes.items()})
    if parent is not None:
        parent.append(made)
    return made


def words_of(holder):
    return "".join(find(holder, ".//w:t/text() | .//w:delText/text()"))


def resaved_by_libreoffice(content, folder):
    (sent := folder / "sent.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "docx:MS Word 2007 XML"]
    subprocess.run(
        [*command, "--outdir", folder / "back", sent], check=True, capture_output=True, timeout=120
    )
    return (folder / "back" / "sent.docx").read_bytes()


class CounselsCopy:
    def __init__(self, exchange, draft, language="en", content=None):
        self.exchange, self.draft = exchange, draft
        package = zipfile.ZipFile(io.BytesIO(content or as_docx(draft_text(draft.reference, language))))
        self.files = {name: package.read(name) for name in package.namelist()}
        self.parts = {name: etree.Element(tag) for name, tag in _EMPTY.items()}
        for name in ("document", "footnotes", *_EMPTY):
            if f"word/{name}.xml" in self.files:
                self.parts[name] = etree.fromstring(self.files[f"word/{name}.xml"])
        self._ids = count(2_000_000)

    @property
    def content(self):
        written = {f"word/{name}.xml": etree.tostring(root) for name, root in self.parts.items() if len(root)}
        with zipfile.ZipFile(result := io.BytesIO(), "w") as package:
            for name, data in (self.files | written).items():
                package.writestr(name, data)
        return result.getvalue()

    def upload(self, **choices):
        return receive(self.exchange.editor, "back.docx", self.content, "text", self.draft, None, **choices)

    def preview(self, **choices):
        return preview_text(self.upload(**choices))

    def send_back(self, **choices):
        return import_text(self.exchange.editor, self.upload(**choices))

    def run(self, words, occurrence=1):
        """Gives the words a run of their own."""
        places = []
        for name in filter(self.parts.__contains__, ("document", "footnotes")):
            for text in self.parts[name].iter(f"{W}t", f"{W}delText"):
                whole = text.text or ""
                places += [(text, n) for n in range(len(whole)) if whole.startswith(words, n)]
        text, start = places[occurrence - 1]
        run, index = text.getparent(), text.getparent().index(text)
        before, after = deepcopy(run), deepcopy(run)
        before[index].text, after[index].text = text.text[:start], text.text[start + len(words) :]
        text.text = words
        content = [n for n, child in enumerate(run) if child.tag != f"{W}rPr"]
        for holder, kept in ((before, range(index + 1)), (run, [index]), (after, range(index, len(run)))):
            for n in reversed(content):
                if n not in kept:
                    del holder[n]
        run.addprevious(before)
        run.addnext(after)
        return run

    def retype(self, words, new, occurrence=1):
        self.run(words, occurrence).find(f"{W}t").text = new

    def by_hand(self, run, look):
        if run.find(f"{W}rPr") is None:
            run.insert(0, element("rPr"))
        run[0].append(element("u", val="single") if look == "underline" else element("strike"))

    def replace_by_hand(self, words, new, occurrence=1):
        run = self.run(words, occurrence)
        run.addnext(added := deepcopy(run))
        added.find(f"{W}t").text = new
        self.by_hand(run, "strike")
        self.by_hand(added, "underline")

    def track(self, run, tag):
        run.addprevious(mark := element(tag, id=next(self._ids), author="Counsel"))
        mark.append(run)
        if tag == "del":
            for text in run.iter(f"{W}t"):
                text.tag = f"{W}delText"

    def comment(self, first, text, last=None, *, point=False, answers=None, done=False, **who):
        """On a run, or from there to the `last`. Returns what a reply `answers`."""
        first = self.run(first) if isinstance(first, str) else first
        number, last = next(self._ids), first if last is None else last
        last.addnext(mark := element("r"))
        element("commentReference", mark, id=number)
        if not point:
            first.addprevious(element("commentRangeStart", id=number))
            last.addnext(element("commentRangeEnd", id=number))
        who = {"author": "Counsel", "date": "2009-03-30T16:45:00Z"} | who
        comment = element("comment", self.parts["comments"], id=number, **who)
        for line in text.split("\n"):
            element("t", element("r", paragraph := element("p", comment))).text = line
        paragraph.set(f"{{{W14}}}paraId", name := f"{number:08X}")
        settings = {"paraId": name, "done": str(int(done))} | ({"paraIdParent": answers} if answers else {})
        settings = {f"{{{W15}}}{key}": value for key, value in settings.items()}
        etree.SubElement(self.parts["commentsExtended"], f"{{{W15}}}commentEx", settings)
        return name

    def provision(self, words):
        """The paragraphs and tables from a heading with these words to the next heading or title."""
        first = next(each for each in self.parts["document"][-1] if _begins(each) and words in words_of(each))
        rest = takewhile(lambda each: not _begins(each) and each.tag != f"{W}sectPr", first.itersiblings())
        return [first, *(each for each in rest if not find(each, ".//w:sectPr"))]

    def move(self, *headings, behind, bookmarks="go along", tracked=False):
        """Cuts and pastes provisions. Their `bookmarks` "go along", "stay" or "are lost"."""
        blocks = [block for words in headings for block in self.provision(words)]
        copies, target = [deepcopy(each) for each in blocks], self.provision(behind)[-1]
        for copy in reversed(copies):
            target.addnext(copy)
        marks = "descendant::w:bookmarkStart | descendant::w:bookmarkEnd"
        for block, copy in zip(blocks, copies, strict=True):
            for holder, keeps in ((copy, bookmarks == "go along"), (block, bookmarks == "stay")):
                for mark in find(holder, marks):
                    if not keeps:
                        mark.getparent().remove(mark)
            if tracked:
                for holder, tag in ((block, "moveFrom"), (copy, "moveTo")):
                    for run in find(holder, ".//w:r"):
                        self.track(run, tag)
                    element(tag, element("rPr", holder[0]), id=next(self._ids), author="Counsel")
            else:
                block.getnext()[1:1] = find(block, marks)
                block.getparent().remove(block)

    def renumber(self, heading, old, new):
        text = find(self.provision(heading)[0], ".//w:t")[0]
        text.text = text.text.replace(old, new)

    def restyle(self, heading, style):
        find(self.provision(heading)[0], "w:pPr/w:pStyle")[0].set(f"{W}val", style)

    def write(self, after, style, text):
        paragraph = element("p")
        element("pStyle", element("pPr", paragraph), val=style)
        for index, words in enumerate(text.split("\t")):
            run = element("r", paragraph)
            run.extend([element("tab")] * bool(index))
            element("t", run).text = words
        after.addnext(paragraph)
        return paragraph


def _begins(block):
    return "".join(find(block, "w:pPr/w:pStyle/@w:val")).startswith(("Heading", "Numbered", "Title"))
