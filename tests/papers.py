"""Reading PDF and Word files back, as their recipients' programs would."""

import io
import zipfile

import pdfplumber
from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def pdf_pages(content):
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        # Without the watermark, whose slanted letters would fall between the lines.
        return [
            page.filter(lambda each: each.get("size", 0) < 30).extract_text(x_tolerance=1)
            for page in pdf.pages
        ]


def pdf_marks(content):
    """Each word with where a line really runs: "under" it, "through" it, or None."""
    found = []
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        for page in pdf.pages:
            lines = [line for line in page.lines if line["height"] < 1]
            for word in page.extract_words(extra_attrs=["non_stroking_color"]):
                heights = [
                    (line["top"] - word["top"]) / (word["bottom"] - word["top"])
                    for line in lines
                    if line["x0"] <= word["x0"] + 1 and line["x1"] >= word["x1"] - 1
                ]
                marks = {"through" for at in heights if 0.3 < at < 0.7} | {
                    "under" for at in heights if 0.75 < at < 1.1
                }
                found.append((word["text"], marks.pop() if len(marks) == 1 else None))
    return found


def word_paragraphs(content, accept):
    """The text of each paragraph once all tracked changes are accepted, or all rejected."""
    body = etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml"))
    gone = f"{W}del" if accept else f"{W}ins"
    for mark in list(body.iter(gone)):
        holder = mark.getparent()
        doomed = {f"{W}trPr": holder.getparent(), f"{W}rPr": next(holder.iterancestors(f"{W}p"), None)}.get(
            holder.tag, mark
        )
        if doomed.getparent() is not None:
            doomed.getparent().remove(doomed)
    pieces = (f"{W}t", f"{W}delText", f"{W}tab")
    return [
        "".join(each.text or " " for run in paragraph.iter(f"{W}r") for each in run.iter(*pieces))
        for paragraph in body.iter(f"{W}p")
    ]
