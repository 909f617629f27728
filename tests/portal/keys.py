"""Finds keys, such as `share-futures` or `own_isin`, in what people read. They should see names."""

import re

import lxml.html

from amendments.rulebook.declarations import DOCUMENT
from products.declarations import FAMILY, OWN_FIELD
from products.own.shaping import approved_kinds

# Where a key is the subject, as XPath, and why.
ALLOWED = {
    "//script | //style": "not shown",
    "//code[contains(., 'expiries.ics')]": "an address to copy",
    "//textarea": "rule text's source, in which a sign for data names what it shows",
    "//*[@data-column='code'] | //*[@data-words='code'] | //*[@id='id_code_helptext']": "the key's own field",
    "//dt[normalize-space()='{key}']/following-sibling::dd[1]": "the key's own field on a record's page",
    "//tr[td[1][normalize-space()='{key}']]": "the key's own field in the audit",
    "//*[label[starts-with(@for, 'column-')]]/*[not(self::select)]": "an upload's heading and first cell",
}
_FILE_NAME = re.compile(r"\S+\.(csv|xlsx|pdf|docx|html|json|txt)\b")  # as its author has named it
_WORD = re.compile(r"\w+(?:[-.]\w+)*")
_SPOKEN = ("title", "aria-label", "placeholder", "alt")


class Keys:
    """Of everything that was ever approved."""

    def __init__(self):
        found = set()
        for kind in approved_kinds():
            found.update((kind.name, *kind.attributes))
            if kind.table:
                found.add(kind.slug)
            if not kind.key or kind == FAMILY:
                found.update(kind.versions().values_list("key", flat=True))
            for attribute in kind.attributes.values():
                found.update(str(value) for value, _label in attribute.field.flatchoices)
        found.update(f"own_{code}" for code in OWN_FIELD.versions().values_list("code", flat=True))
        # A key such as "split" is also a word, and "-1" a number.
        self.keys = {key for key in found if re.search("[a-z][-_.][a-z]|^[0-9a-f]{12}$", key)}
        self.alone = set(DOCUMENT.versions().values_list("key", flat=True))

    def in_text(self, text):
        if text.strip() in self.alone:
            return {text.strip()}
        return self.keys.intersection(_WORD.findall(_FILE_NAME.sub("", text)))

    def shown_on(self, address, html):
        if not html.strip():
            return []
        page = lxml.html.document_fromstring(html)
        for element in page.xpath(" | ".join(ALLOWED).format(key=FAMILY.attributes["code"].label)):
            element.clear(keep_tail=True)
        found = set()
        for text in page.xpath(" | ".join(["//text()", *(f"//@{name}" for name in _SPOKEN)])):
            found |= self.in_text(text)
        return [f"{address} shows the keys {sorted(found)}"] if found else []
