"""The addresses of a Word file's links."""

import re
from urllib.parse import quote

from django.utils.translation import gettext as _

from amendments.imports.text.word_fields import Field
from amendments.imports.text.word_findings import Findings
from amendments.imports.text.word_marks import LINK_STYLES
from amendments.imports.text.word_package import WordPackage
from amendments.redline.inline import ADDRESS


class Links:
    def __init__(self, package: WordPackage, findings: Findings) -> None:
        self.package, self.findings = package, findings
        self._last = ""
        self._lost: set[tuple[int, str]] = set()

    def of_run(self, fields: list[Field], style: str, link: str) -> str:
        for field in fields:
            if field.kind == "HYPERLINK":
                link = self.address(field.argument, field.switch("\\l")) or link
        if self.package.is_from_libreoffice and style in LINK_STYLES:
            link = link or self._last  # it ends a link to a place on a page after the first run
        self._last = link
        return link

    def address(self, target: str, anchor: str | None) -> str:
        if not target:  # a place in the file itself
            return ""
        address = re.sub(r"[\s{}|]", lambda sign: quote(sign[0]), target + (f"#{anchor}" if anchor else ""))
        if re.fullmatch(ADDRESS, address):
            return address
        if (self.findings.place, target) not in self._lost:
            self._lost.add((self.findings.place, target))
            self.findings.name(target, _("A link's address that is not http, https or mailto"))
        return ""
