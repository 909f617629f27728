"""Checks that the languages of a provision agree."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations, permutations

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.checks.figures import figures_in, knows_number_words
from amendments.checks.finding import Finding, Place, check, naturally
from amendments.redline.wording import read_wording
from amendments.rulebook.cross_references.grammar.words import Vocabulary, vocabulary
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.item_tree import tree_of
from amendments.rulebook.outline import Outline
from amendments.rulebook.references import Reference, references_in
from products.attributes import Values
from products.languages import language_name, languages
from products.snapshot import Snapshot


def wording_of(provision: Values, language: str, titles: dict[str, str]) -> tuple[str, set[str]]:
    """A provision's text and, apart, what it cites. References are cut out lest they count as figures."""
    return _wording(provision, language, vocabulary(frozenset(titles.items())))


def _wording(provision: Values, language: str, words: Vocabulary) -> tuple[str, set[str]]:
    text = f"{provision[f'heading_{language}']}\n{provision[f'body_{language}']}"
    references = references_in(text, words)
    kept, position = [], 0
    for reference in references:
        kept.append(text[position : reference.start])
        position = reference.end
    return " ".join([*kept, text[position:]]), {cited for each in references for cited in _cited(each)}


def _cited(reference: Reference) -> list[str]:
    """The same in every language. The ends of a range count as a list: "1 to 2" is "1 und 2"."""
    if reference.tentative and reference.doubtful:
        return []
    numbers = [each.number for each in reference.named]
    table = reference.table.text if reference.table else ""
    place = " ".join(filter(None, (reference.document, *numbers, table)))
    if reference.until:
        return [place, place.removesuffix(numbers[-1]) + reference.until.number]
    paths = [path for stretch in reference.stretches for path in stretch.ends]
    return [f"{place} {''.join(f'({label.text})' for label in path)}".strip() for path in paths] or [place]


def _words_in_use(snapshot: Snapshot) -> Hashable:
    outline = Outline.of(snapshot)
    return outline.words(), outline.names


@check(PROVISION, DOCUMENT, given=_words_in_use)
def translations(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    outline, titles = Outline.of(snapshot), DOCUMENT.titles(snapshot.records(DOCUMENT))
    for place in places:
        provision = place.values
        awaited = [code for code in provision["outstanding"] if code in languages()]
        for code in awaited:
            yield place.warning(
                "translation",
                _("%(language)s needs translation") % {"language": language_name(code)} + ".",
                code,
            )
        headed = [code for code in languages() if provision[f"heading_{code}"]]
        written = [code for code in languages() if provision[f"body_{code}"]]
        if not (headed or written):
            yield place.warning("empty", _("It has neither heading nor text."))
        for code in written:
            if headed and code not in headed:
                message = _("It has no heading in %(language)s.") % {"language": language_name(code)}
                yield place.warning("empty", message, code)
        yield from _untranslated(place, [code for code in written if code not in awaited])
        yield from _disagreements(place, written, outline.words(provision["document"]), titles)


def _untranslated(place: Place, codes: list[str]) -> Iterator[Finding]:
    """Sentences that were copied from another language, as the editor offers, and then left."""
    for one, other in combinations(codes, 2):
        lines = [
            {each.text for each in read_wording(place.values[f"body_{code}"]).lines} for code in (one, other)
        ]
        if copied := sorted(filter(_is_sentence, lines[0] & lines[1])):
            words = {
                "words": Truncator(copied[0]).words(6),
                "one": language_name(one),
                "other": language_name(other),
            }
            message = _("“%(words)s” reads the same in %(one)s and %(other)s.") % words
            yield place.warning("untranslated", message, other).at(*copied)


def _is_sentence(line: str) -> bool:
    """Names and figures are the same in any language."""
    return sum(word.isalpha() and word.islower() for word in line.split()) >= 4


def _disagreements(
    place: Place, written: list[str], known: Vocabulary, titles: dict[str, str]
) -> Iterator[Finding]:
    """Figures, references and paragraphs that one of the `written` languages has and another lacks."""
    provision = place.values
    wording = {code: _wording(provision, code, known) for code in written}
    for one, other in permutations(wording, 2):
        text, cited = wording[one]
        other_text, other_cited = wording[other]
        figures = figures_in(text, one).stated - figures_in(other_text, other).possible
        if not knows_number_words(other):  # it may spell out what this one has in digits
            figures = frozenset(each for each in figures if not (each.isdigit() and int(each) <= 20))
        references = cited - other_cited
        paragraphs = _paragraphs(provision, one) - _paragraphs(provision, other)
        paragraphs = {
            each for each in paragraphs if each.rpartition("(")[0] not in paragraphs
        }  # not its items too
        for missing, message in (
            (figures, _("The figure or date %(what)s stands in %(one)s, but not in %(other)s.")),
            (references, _("The reference to %(what)s stands in %(one)s, but not in %(other)s.")),
            (paragraphs, _("Paragraph %(what)s stands in %(one)s, but not in %(other)s.")),
        ):
            if missing:
                words = {
                    "what": ", ".join(_with_title(each, titles) for each in sorted(missing, key=naturally)),
                    "one": language_name(one),
                    "other": language_name(other),
                }
                stated = missing if missing is figures else ()
                yield place.warning("languages", message % words, (one, other, sorted(missing))).at(*stated)


def _with_title(cited: str, titles: dict[str, str]) -> str:
    """A reference to another document is known by that document's key, which people never see."""
    code, _space, place = cited.partition(" ")
    return f"{place} ({titles[code]})" if place and code in titles else cited


def _paragraphs(provision: Values, language: str) -> set[str]:
    """At every depth, and whatever the style of their labels."""
    nodes = tree_of(provision[f"body_{language}"]).nodes.values()
    return {"".join(f"({each.name})" for each in node.path) for node in nodes}
