"""From a paper to a stored file, once per content."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext as _

from amendments.circulars import store
from amendments.circulars.models import Rendering
from amendments.circulars.papers.faults import Fault, described
from amendments.circulars.papers.html import as_html, for_print
from amendments.circulars.papers.model import Paper
from amendments.circulars.papers.pdf import as_pdf
from amendments.errors import Refusal
from products.languages import language_name

_LINES_A_PAGE = 50


@cache
def design_version() -> str:
    """Changes with the templates, renderers and translations, so that previews follow an upgrade."""
    folders = [
        Path(__file__).parent,
        settings.BASE_DIR / "templates" / "circulars" / "paper",
        *settings.LOCALE_PATHS,
    ]
    files = []
    for folder in folders:
        files += [path for path in folder.rglob("*") if path.suffix in (".py", ".html", ".css", ".po")]
    files.sort()
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def render(
    paper: Paper,
    ending: str,
    progress: Callable[[int, int], None] = lambda done, total: None,
    *,
    flawless: bool = False,
) -> str:
    """Returns the SHA-256 under which the store keeps the file.

    A PDF that cannot print everything says so on its first page. With `flawless` it is refused instead.
    """
    html = for_print(paper)
    content = hashlib.sha256(
        f"{design_version()} {ending} {settings.PORTAL_TAGGED_ROWS} {paper.round_trip} {html}".encode()
        + f"{paper.threads}".encode()
        + paper.logo
    ).hexdigest()
    if (known := Rendering.objects.filter(content=content).first()) and store.is_intact(known.sha256):
        return known.sha256
    faults: list[Fault] = []
    if ending == "pdf":
        pages = (html.count("<tr") + 2 * html.count("<p")) // _LINES_A_PAGE + 3
        file = as_pdf(html, paper.logo, lambda page: progress(page, pages * 2), faults.extend)
    elif ending == "docx":
        from amendments.circulars.papers.word import as_docx

        file = as_docx(paper)
    else:
        file = as_html(paper).encode()
    if faults and flawless:
        reason = _("The PDF in %(language)s would not print everything.")
        raise Refusal(reason % {"language": language_name(paper.language)}, *described(faults))
    sha256 = store.keep(file)
    if not faults:  # so that a file found here is always one that may be published
        Rendering.objects.update_or_create(content=content, defaults={"sha256": sha256})
    return sha256
