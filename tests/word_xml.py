"""Word files put together from their XML, with constructs that no library writes."""

import io
import zipfile
from xml.sax.saxutils import escape

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": f"{OFFICE}/math",
    "r": f"{OFFICE}/relationships",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "v": "urn:schemas-microsoft-com:vml",
    "o": "urn:schemas-microsoft-com:office:office",
    "x": "urn:example:unknown",
}
STRIKE, UNDERLINE, HIDDEN, BOLD = "<w:strike/>", '<w:u w:val="single"/>', "<w:vanish/>", "<w:b/>"
_ROOTS = {"header": "hdr", "footer": "ftr"}
_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"


def val(name, value):
    return f'<w:{name} w:val="{value}"/>'


def font(name):
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}"/>'


def run(content, look=""):
    """Of XML, or of text with tabs and line breaks."""
    if not content.startswith("<"):
        content = f"<w:t>{escape(content)}</w:t>"
        content = content.replace("\t", "</w:t><w:tab/><w:t>").replace("\n", "</w:t><w:br/><w:t>")
        content = content.replace("<w:t>", '<w:t xml:space="preserve">')
    return f"<w:r><w:rPr>{look}</w:rPr>{content}</w:r>"


def p(*content, style="", more="", mark=""):
    runs = "".join(each if each.startswith("<") else run(each) for each in content)
    return f"<w:p><w:pPr>{style and val('pStyle', style)}{more}<w:rPr>{mark}</w:rPr></w:pPr>{runs}</w:p>"


def tracked(kind, content=""):
    content = (
        content.replace("w:t ", "w:delText ").replace("w:t>", "w:delText>") if kind == "del" else content
    )
    return f'<w:{kind} w:id="1" w:author="Counsel">{content}</w:{kind}>'


def border(kind, data=""):
    return run(f'<w:fldChar w:fldCharType="{kind}">{data}</w:fldChar>')


def code(text):
    return run(f'<w:instrText xml:space="preserve">{escape(text)}</w:instrText>')


def field(text, result=None, data=""):
    shown = "" if result is None else border("separate") + run(result)
    return border("begin", data) + code(text) + shown + border("end")


def control(content, settings=""):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def cell(content, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{content if content.startswith('<') else p(content)}</w:tc>"


def row(*cells, settings=""):
    content = "".join(each if each.startswith(("<w:tc>", "<w:sdt>")) else cell(each) for each in cells)
    return f"<w:tr><w:trPr>{settings}</w:trPr>{content}</w:tr>"


def table(*rows, settings="", widths=()):
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblPr>{settings}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def text_box(content):
    box = f"<w:txbxContent>{content}</w:txbxContent>"
    new = f'<mc:Choice Requires="wp"><w:drawing><wp:anchor>{box}</wp:anchor></w:drawing></mc:Choice>'
    old = f"<mc:Fallback><w:pict><v:shape><v:textbox>{box}</v:textbox></v:shape></w:pict></mc:Fallback>"
    return run(f"<mc:AlternateContent>{new}{old}</mc:AlternateContent>")


def drawing(name, content="<a:blip/>"):
    return run(f'<w:drawing><wp:inline><wp:docPr id="1" name="{name}"/>{content}</wp:inline></w:drawing>')


def cite(key, kind="footnote", look=""):
    return run(f'<w:{kind}Reference w:id="{key}"/>', look + val("vertAlign", "superscript"))


def note(key, *content, kind="footnote"):
    return f'<w:{kind} w:id="{key}">{p(run(f"<w:{kind}Ref/>"), " ", *content)}</w:{kind}>'


def style(name, look="", kind="paragraph", more=""):
    content = f"{val('name', name)}{more}<w:rPr>{look}</w:rPr>"
    return f'<w:style w:type="{kind}" w:styleId="{name}">{content}</w:style>'


def level(depth, form, text, more=""):
    return (
        f'<w:lvl w:ilvl="{depth}">{val("start", 1)}{val("numFmt", form)}{val("lvlText", text)}{more}</w:lvl>'
    )


def numbering(key, *levels):
    definition = f'<w:abstractNum w:abstractNumId="{key}">{"".join(levels)}</w:abstractNum>'
    return f'{definition}<w:num w:numId="{key}">{val("abstractNumId", key)}</w:num>'


def item(depth, *content, key=1, **more):
    return p(*content, more=f"<w:numPr>{val('ilvl', depth)}{val('numId', key)}</w:numPr>", **more)


_STYLES = style("Head", more=f"<w:pPr>{val('outlineLvl', 1)}</w:pPr>")


def docx(*body, main="document", strict=False, **parts):
    """`parts` are the contents of styles, numbering, footnotes, endnotes, comments, header and footer."""
    parts["styles"] = _STYLES + parts.get("styles", "")
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    files = {f"word/{main}.xml": f"<w:document {declared}><w:body>{''.join(body)}</w:body></w:document>"}
    types = f'<Override PartName="/word/{main}.xml" ContentType="{_TYPE}.document.main+xml"/>'
    for name, content in parts.items():
        root = _ROOTS.get(name, name)
        files[f"word/{name}.xml"] = f"<w:{root} {declared}>{content}</w:{root}>"
        types += f'<Override PartName="/word/{name}.xml" ContentType="{_TYPE}.{name}+xml"/>'
    files["_rels/.rels"] = _relations({"officeDocument": f"word/{main}.xml"})
    files[f"word/_rels/{main}.xml.rels"] = _relations({name: f"{name}.xml" for name in parts})
    types += (
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    )
    package = "http://schemas.openxmlformats.org/package/2006"
    files["[Content_Types].xml"] = f'<Types xmlns="{package}/content-types">{types}</Types>'
    with zipfile.ZipFile(result := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, _strict(content) if strict else content)
    return result.getvalue()


def _relations(targets):
    listed = "".join(
        f'<Relationship Id="{kind}" Type="{OFFICE}/relationships/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'


def _strict(xml):
    xml = xml.replace(NAMESPACES["w"], "http://purl.oclc.org/ooxml/wordprocessingml/main")
    return xml.replace(OFFICE, "http://purl.oclc.org/ooxml/officeDocument")
