"""PDF pages that are drawn stroke by stroke, in a type whose letters are all 6 points wide."""

HEIGHT = 842


def text(x, y, words, colour="0 0 0", size=10, bold=False):
    """`y` is the baseline, from the top of the page."""
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"BT {colour} rg /F{1 + bold} {size} Tf {x} {HEIGHT - y} Td ({escaped}) Tj ET\n"


def line(x0, y0, x1, y1, colour="0 0 0"):
    return f"{colour} RG 0.5 w {x0} {HEIGHT - y0} m {x1} {HEIGHT - y1} l S\n"


def bar(left, top, right, bottom, colour="0 0 0"):
    return f"{colour} rg {left} {HEIGHT - bottom} {right - left} {bottom - top} re f\n"


def box(left, top, right, bottom):
    return f"0 0 0 RG 0.5 w {left} {HEIGHT - bottom} {right - left} {bottom - top} re S\n"


def annotation(kind, left, top, right, bottom, more=""):
    high, low = HEIGHT - top, HEIGHT - bottom
    quad = f"{left} {high} {right} {high} {left} {low} {right} {low}"
    return f"<< /Subtype /{kind} /Rect [{left} {low} {right} {high}] /QuadPoints [{quad}] {more} >>"


def drawn_pdf(*pages, annotations=""):
    """The annotations are the first page's."""
    kids = " ".join(f"{5 + 2 * index} 0 R" for index in range(len(pages)))
    objects = ["<< /Type /Catalog /Pages 2 0 R >>", f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>"]
    for name in ("Courier", "Courier-Bold"):
        objects.append(f"<< /Type /Font /Subtype /Type1 /BaseFont /{name} >>")
    for index, content in enumerate(pages):
        objects.append(
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 {HEIGHT}] /Contents {6 + 2 * index} 0 R "
            f"/Resources << /Font << /F1 3 0 R /F2 4 0 R >> >> /Annots [{'' if index else annotations}] >>"
        )
        objects.append(f"<< /Length {len(content)} >>\nstream\n{content}\nendstream")
    written, places = "%PDF-1.7\n", ""
    for number, each in enumerate(objects, 1):
        places += f"{len(written):010} 00000 n \n"
        written += f"{number} 0 obj\n{each}\nendobj\n"
    count = len(objects) + 1
    index = f"xref\n0 {count}\n0000000000 65535 f \n{places}trailer\n<< /Size {count} /Root 1 0 R >>\n"
    return f"{written}{index}startxref\n{len(written)}\n%%EOF".encode("latin-1")
