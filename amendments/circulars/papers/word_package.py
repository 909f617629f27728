"""The parts of a Word file beside its text: properties, styles, settings, footnotes, links and outline."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, time
from typing import Any
from xml.sax.saxutils import quoteattr

from docx import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from amendments.circulars.papers.model import Paper
from amendments.circulars.papers.word_pages import parsed
from amendments.circulars.papers.word_styles import STEP, styles
from amendments.redlining import Section

OUTLINE = "urn:amendment-portal:outline"

# Of python-docx's blank file.
_KEPT_STYLES = ("DefaultParagraphFont", "TableNormal", "NoList")
_UNUSED_PARTS = ("/stylesWithEffects", "/customXml", "/thumbnail", "/numbering")

_SEPARATORS = {-1: "separator", 0: "continuationSeparator"}
_SETTINGS = (
    f'<w:zoom w:percent="100"/><w:defaultTabStop w:val="{STEP}"/>'
    '<w:characterSpacingControl w:val="doNotCompress"/>'
    '<w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr>'
    '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" '
    'w:val="15"/></w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/></m:mathPr>'
)
_OUTLINE_PROPERTIES = (
    '<ds:datastoreItem ds:itemID="{6B1F0C52-7D0E-4A43-9B57-2C8E51A9D3F4}" '
    'xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml">'
    f'<ds:schemaRefs><ds:schemaRef ds:uri="{OUTLINE}"/></ds:schemaRefs></ds:datastoreItem>'
)


def blank(paper: Paper, column: int) -> Any:
    document: Any = Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = paper.title[:255], paper.issuer, ""
    properties.language, properties.last_modified_by = paper.language, ""
    properties.created = properties.modified = datetime.combine(paper.date, time.min, UTC)
    for relationships in (document.part.rels, document.part.package.rels):
        for key, each in list(relationships.items()):
            if each.reltype.endswith(_UNUSED_PARTS):
                del relationships[key]
    sheet = document.styles.element
    kept = [each for each in sheet if each.get(qn("w:styleId")) in _KEPT_STYLES]
    defaults, *own = parsed(styles(paper.language, column))
    sheet[:] = [defaults, sheet.find(qn("w:latentStyles")), *kept, *own]
    document.settings.element[:] = parsed(_SETTINGS)
    return document


def add_notes_and_links(document: Any, footnotes: Sequence[str], links: Mapping[str, str]) -> None:
    """`links` has the id of each address."""
    xml = ""
    for number, kind in _SEPARATORS.items():
        line = f'<w:p><w:pPr><w:spacing w:after="0"/></w:pPr><w:r><w:{kind}/></w:r></w:p>'
        xml += f'<w:footnote w:type="{kind}" w:id="{number}">{line}</w:footnote>'
    root = parse_xml(f"<w:footnotes {nsdecls('w', 'm', 'r')}>{xml}{''.join(footnotes)}</w:footnotes>")
    notes = XmlPart(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, root, document.part.package)
    document.part.relate_to(notes, RELATIONSHIP_TYPE.FOOTNOTES)
    for part in (document.part, notes):
        used = {link.get(qn("r:id")) for link in part.element.iter(qn("w:hyperlink"))}
        for address, key in links.items():
            if key in used:
                part.rels.add_relationship(RELATIONSHIP_TYPE.HYPERLINK, address, key, is_external=True)


def add_outline(document: Any, paper: Paper) -> None:
    """Where each provision stood, which tells a move made in Word from one made in the portal since."""
    xml = ""
    for count, attachment in enumerate(paper.attachments):
        for each in attachment.items:
            if isinstance(each, Section) and each.key in paper.round_trip:
                bookmark = quoteattr(paper.round_trip[each.key])
                xml += f'<provision bookmark={bookmark} depth="{each.depth}" document="{count}"/>'
    root, package = parse_xml(f'<outline xmlns="{OUTLINE}">{xml}</outline>'), document.part.package
    item = XmlPart(PackURI("/customXml/item1.xml"), CONTENT_TYPE.XML, root, package)
    root = parse_xml(_OUTLINE_PROPERTIES)
    kind = CONTENT_TYPE.OFC_CUSTOM_XML_PROPERTIES
    item.relate_to(
        XmlPart(PackURI("/customXml/itemProps1.xml"), kind, root, package), RELATIONSHIP_TYPE.CUSTOM_XML_PROPS
    )
    document.part.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)
