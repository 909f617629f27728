"""Checks of what the rule text says."""

import re
from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache

from django.utils.translation import gettext as _

from amendments.checks.figures import number
from amendments.checks.finding import Finding, Place, changing, check, nothing_else
from amendments.checks.product_data import wrong_tick_value
from amendments.redline.faults import blank_faults, footnote_faults
from amendments.redline.lookalikes import usual
from amendments.redline.visible import visible
from amendments.rulebook.citations import text_fields
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Provision
from amendments.rulebook.outline import Outline
from amendments.rulebook.signs import problems_in
from products.attributes import Values, plain
from products.declarations import GROUP, PRODUCT
from products.languages import languages
from products.snapshot import Snapshot
from products.versions import per_version

# Rules ask no questions, so a question mark is somebody's note.
_REMARK = re.compile(
    r"\b(?:TBD|TBC|TBA|TODO|FIXME|XXX+|tbd|tbc)\b|\[\s*[●•○*_?xX]*\s*\]|●|\w*\?+(?![\w=])"
    r"|\[(?i:note|drafting note|insert|check|anm|hinweis|prüfen|einfügen)[^\]\n]*\]"
)
_SENTENCE_END = re.compile(r"\n|(?<=[a-zäöüß)\dA-Z][.;])\s+(?=[A-ZÄÖÜ])")
_TICK = re.compile(r"(?<![\w.,])(\d+(?:[.,]\d+)?) (?:index )?(?:points?|(?:Index)?[Pp]unkte?n?)\b")
_CODE = re.compile(r"\b[A-Z0-9]{2,12}\b")
_MONEY = re.compile(r"\b([A-Z]{3}) (\d+(?:[.,]\d+)*)")


def _words(field: str, text: str) -> str:
    return visible(text, signs=field.startswith("body")).text


def _texts(places: Iterable[Place]) -> Iterator[tuple[Place, str, str]]:
    fields = text_fields()
    for place in places:
        for name, language in fields:
            if text := place.values[name]:
                yield place, _words(name, text), language


@check(PROVISION, given=nothing_else)
def drafting_remarks(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place, text, _language in _texts(places):
        for remark in _REMARK.findall(text):
            yield place.warning(
                "drafting-remark",
                _("“%(remark)s” looks like a drafting remark.") % {"remark": remark},
                remark,
            ).at(remark)


@check(PROVISION, given=nothing_else)
def signs_and_footnotes(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    messages = {
        "unmarked": _("The footnote %(label)s has no mark in the text."),
        "missing": _("The mark %(label)s has no footnote."),
        "twice": _("The footnote %(label)s is given twice."),
    }
    for place in places:
        for language in languages():
            text = place.values[f"body_{language}"]
            for problem in problems_in(text):
                found = place.error if problem.is_error else place.warning
                yield found("signs", problem.message, problem.words).at(problem.words)
            for fault, label in footnote_faults(text):
                yield place.warning("footnote", messages[fault] % {"label": label}, (fault, label))


@check(PROVISION, given=nothing_else)
def blank_items(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    messages = {
        "empty": _("%(words)s has no text, and would print as a bare label."),
        "empty row": _("The table “%(words)s” has an empty row."),
    }
    for place in places:
        for language in languages():
            for kind, words in blank_faults(place.values[f"body_{language}"]):
                yield place.warning("blank", messages[kind] % {"words": words}, (kind, words))


@lru_cache(maxsize=30_000)
def _sentences_with_codes(text: str) -> list[tuple[str, list[str]]]:
    """Each sentence that has codes, with those codes. O becomes 0, since scanning confuses the two."""
    found = []
    for sentence in _SENTENCE_END.split(text):
        if codes := _CODE.findall(sentence):
            found.append((sentence, [code.replace("O", "0") for code in codes]))
    return found


def _groups_ever(snapshot: Snapshot) -> frozenset[str]:
    past = (each.key for each in snapshot.stored(GROUP).versions.values() if each.valid_from <= snapshot.on)
    return frozenset([*snapshot.records(GROUP), *past])


def _product_annexes(snapshot: Snapshot) -> dict[str, Values]:
    return snapshot.where(PROVISION, "table", [Provision.Table.PRODUCTS])


def _where_groups_stand(snapshot: Snapshot) -> Hashable:
    records = {**snapshot.records(GROUP), **_product_annexes(snapshot)}
    families = frozenset((key, values["family"]) for key, values in records.items())
    return Outline.of(snapshot), _groups_ever(snapshot), families


@check(
    PROVISION,
    GROUP,
    DOCUMENT,
    reaches_others=changing("document", "parent", "level", "number", "table", "family"),
    given=_where_groups_stand,
)
def groups_named(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    groups, outline, annexes = snapshot.records(GROUP), Outline.of(snapshot), _product_annexes(snapshot)
    spelled = {name.replace("O", "0"): name for name in sorted(_groups_ever(snapshot))}
    for place, text, _language in _texts(places):
        for sentence, codes in _sentences_with_codes(text):
            if not (named := [spelled[code] for code in codes if code in spelled]):
                continue
            cited = [outline.resolve(each, place.key) for each in outline.references(sentence)]
            listing = [annexes[key] for key in cited if key in annexes]
            for name in named:
                if name not in groups:
                    yield place.warning(
                        "abolished-group",
                        _("It names group %(group)s, which is abolished.") % {"group": name},
                        name,
                    ).at(name)
                elif listing and all(annex["family"] != groups[name]["family"] for annex in listing):
                    right = sorted(
                        annex["number"]
                        for annex in annexes.values()
                        if annex["family"] == groups[name]["family"]
                    )
                    words = {"group": name, "wrong": listing[0]["number"], "right": ", ".join(right) or "–"}
                    yield place.warning(
                        "wrong-annex",
                        _("It places group %(group)s in Annex %(wrong)s; its annex is %(right)s.") % words,
                        name,
                    ).at(name)


@per_version
def _tick_lines(provision: Values) -> list[tuple[str, str]]:
    """The lines that give both a tick in points and an amount of money, each with its language."""
    found = []
    for name, language in text_fields():
        for line in _words(name, provision[name]).split("\n"):
            if _TICK.search(line) and _MONEY.search(line):
                found.append((line, language))
    return found


def _priced_in_points(snapshot: Snapshot) -> list[Values]:
    return [each for each in snapshot.records(PRODUCT).values() if each["point_value"] and each["tick"]]


@check(PROVISION, PRODUCT, given=lambda snapshot: frozenset(map(repr, _priced_in_points(snapshot))))
def tick_values_stated(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """A line that names a product and gives its tick in points must give the right value for it."""
    lines = [(place, *each) for place in places for each in _tick_lines(place.values)]
    if not lines:
        return
    for product in _priced_in_points(snapshot):
        name = re.compile(
            r"(?<!\w)" + r"\W*".join(map(re.escape, usual(product["name"]).split())) + r"(?!\w)"
        )
        right = product["currency"], plain(Decimal(product["tick"]) * Decimal(product["point_value"]))
        for place, line, language in lines:
            if not name.search(line):
                continue
            ticks = {number(tick, language) for tick in _TICK.findall(line)}
            given = [(currency, number(amount, language)) for currency, amount in _MONEY.findall(line)]
            if product["tick"] in ticks and right not in given:
                message = wrong_tick_value(product["tick"], product["point_value"], right, given[-1])
                yield place.warning(
                    "tick-value", f"{product['name']}: {message}", (product["product_id"], given[-1])
                ).at(*(match[0] for match in _MONEY.finditer(line)))
