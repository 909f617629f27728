"""Small steps on the parsed HTML of a paper."""

from xml.etree.ElementTree import Element

SVG = "{http://www.w3.org/2000/svg}svg"


def classes(element: Element) -> list[str]:
    return element.get("class", "").split()


def add_class(element: Element, name: str) -> None:
    if name not in classes(element):
        element.set("class", " ".join([*classes(element), name]))


def with_class(root: Element, tag: str, name: str) -> list[Element]:
    return [element for element in root.iter(tag) if name in classes(element)]


def parents_in(root: Element) -> dict[Element, Element]:
    return {child: parent for parent in root.iter() for child in parent}


def ems(formula: Element, dimension: str) -> float:
    return float(formula.attrib[dimension].removesuffix("em"))


def words_in(element: Element) -> str:
    """Its text, without the footnotes that were moved into it and without formulas."""
    if element.tag == SVG or "foot" in classes(element):
        return ""
    text = " " if element.tag == "br" else element.text or ""
    for child in element:
        text += words_in(child) + (child.tail or "")
    return text
