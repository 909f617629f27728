"""Rule text with every construct, and Word files of it."""

import io
import zipfile

from lxml import etree

from amendments.circulars.papers.model import Attachment, Paper
from amendments.circulars.papers.word import as_docx
from amendments.redline import Run, compare_blocks
from amendments.redlining import Section
from tests.exchange import TODAY

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}
FORMULAS = [
    r"R = \frac{P_{\text{cum}} - D}{P_{\text{cum}}}",
    r"x^2",
    r"x^{2}",
    r"\sqrt{a+b} \le \sqrt[3]{c}",
    r"\sum_{i=1}^n w_i \cdot p_i + \prod_j q_j",
    r"\max(0, S - K) \times 5\%",
    r"\left(1 + \dfrac{r}{360}\right)^{t}\,\mathrm{EUR}",
    r"\bar{x} + \hat y + \overline{ab} + \vec v + \underline{c}",
    r"f = \begin{cases} 1 & \text{if } a < b \\ 0 & \text{else} \end{cases}",
    r"\binom{n}{k} \quad \mathbf{v} \in \mathbb{R}",
    r"\underbrace{a+b}_{n} - |\Delta\alpha|",
    r"\int_0^T e^{-rt} dt \approx 1{,}000.5",
    r"\left\lfloor \frac{N}{R} \right\rfloor + \lim_{x \to 0} \ln x + \operatorname{round}(y)",
    r"\begin{aligned} a &= b \\ c &= d \end{aligned}",
]
EVERYTHING = r"""(1) Fees are shared {_pro rata_} up to 10{^6^} at P{~cum~}[^a], see {[the **price** list](https://Exchange.example/Gebühren?a=1&b=2#top)}.
[^a]: As published {_daily_}[^b] at {[our site](https://exchange.example)}, where {$x^2$} counts.

(a) Group ID{=**=} and Market ID{=**=} keep {={=}_braces_} and a | bar[^a][^10];
(i) the factor is {$R = \dfrac{P_{\text{cum}}-D}{P_{\text{cum}}}$} or {$\sqrt{x^{2}}$},{/}whichever is less;
(A) deeper
(xviii) deepest
{>2} which continues item (a).
{=(2)=} is no label here.
{>3} (7) stands deeper than its label says.
(2) These limits apply:
| **Product**[^h] | Limit | {<} |
| {^} | Lower | Upper |
|---|---|---|
| Shares{/}{_and rights_} | 1 | 2 {=|=} 3 |
| {^} | none | {<} |
| {^} | {^} | {<} |
{>0}
| Second | table |
| a | b |
[...]
[^b]: Cited only by another footnote.
[^10]: Beside another mark.
[^h]: From the header row.
[^x]: Without a mark, and citing one without a footnote[^y]."""


def section(old, new=None, number="1.1", heading="Limits", key="k", depth=2):
    blocks = compare_blocks(old, old if new is None else new)
    heading = (Run("equal", heading),) if heading else ()
    return Section(key, "provision", depth, "equal", (Run("equal", number),), heading, blocks)


def paper_of(*sections, **more):
    attachment = Attachment((Run("equal", "Rules"),), items=list(sections))
    return Paper("Rules", "en", "Exchange", "Place", TODAY, attachments=[attachment], **more)


def exported(*sections):
    return as_docx(paper_of(*sections, round_trip={each.key: f"p_{each.key}_0" for each in sections}))


def part(content, name="document"):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read(f"word/{name}.xml"))


def find(element, path):
    return element.xpath(path, namespaces=NAMESPACES)


def edited(content, change, only=""):
    """The file with `change` applied to the XML of its text and its footnotes, or `only` of one part."""
    source, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(result, "w") as package:
        for name in source.namelist():
            data = source.read(name)
            if name in ([only] if only else ["word/document.xml", "word/footnotes.xml"]):
                data = change(data.decode()).encode()
            package.writestr(name, data)
    return result.getvalue()
