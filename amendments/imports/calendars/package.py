"""The financial markets and countries that the `holidays` package knows. It is loaded only when asked."""

import re
import warnings
from importlib.metadata import version
from typing import Any

from babel import Locale
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from amendments.imports.calendars.entries import YEARS_AHEAD, Choices, Entry, Source, says_short_day, time_in
from amendments.imports.files import Unreadable
from products.folding import alphabetical
from products.holiday_words import WEEKDAYS
from products.inputs import LATEST
from products.languages import languages
from products.models.holiday import Weekend

_HALF_DAY = "half_day"


def places(language: str | None = None) -> tuple[dict[str, str], dict[str, str]]:
    """The markets' names and the countries', by code."""
    from holidays.registry import COUNTRIES, FINANCIAL

    def spaced(name: str) -> str:
        return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)

    territories = Locale.parse((language or get_language() or "en").partition("-")[0]).territories
    markets = {code: spaced(name) for name, code, *_aliases in FINANCIAL.values()}
    countries = {code: territories.get(code) or spaced(name) for name, code, *_aliases in COUNTRIES.values()}
    return markets, countries


def place_choices() -> list[tuple[str, Any]]:
    choices: list[tuple[str, Any]] = [("", "—")]
    for heading, names in zip((_("Financial markets"), _("Countries")), places(), strict=True):
        choices.append((heading, _by_name({code: f"{name} ({code})" for code, name in names.items()})))
    return choices


def describe_place(code: str) -> str:
    """In place of a file's name. The log keeps it, so it says which release gave the dates."""
    markets, countries = places()
    return f"{(markets | countries)[code]} (holidays {version('holidays')})"


def read_package(code: str, choices: Choices, year: int) -> Source:
    """`year` is that of the draft."""
    if not any(code in names for names in places()):
        raise Unreadable(_("The holidays package does not know “%(code)s”.") % {"code": code})
    source, place = Source(calendar={"code": code}), _holidays(code)
    for language in languages():
        markets, countries = places(language)
        source.calendar[f"name_{language}"] = (markets | countries)[code]
    years, categories = _years(source, place, choices, year), _categories(source, code, place, choices)
    subdivision = None
    if place.subdivisions:
        names = {each: name for name, each in reversed(place.subdivisions_aliases.items())}
        options = _by_name({each: names.get(each, each) for each in place.subdivisions})
        source.options["subdivision"] = [("", "—"), *options]
        subdivision = choices.get("subdivision") or None
    with warnings.catch_warnings(record=True) as caught:  # such as for years beyond its lunar tables
        warnings.simplefilter("always", UserWarning)
        for category in categories:
            _read(source, code, subdiv=subdivision, years=years, categories=[category], expand=False)
    for text in dict.fromkeys(str(each.message) for each in caught if each.category is UserWarning):
        source.refuse(0, _("The package warns: %(text)s Choose other years.") % {"text": text})
    if any("estimated" in each.values[f"name_{languages()[0]}"] for each in source.entries):
        note = _("The package has estimated some dates, as their names say. Amend them once they are known.")
        source.notes.append(note)
    return source


def _by_name(names: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(names.items(), key=lambda option: alphabetical(option[1]))


def _holidays(code: str, **options: Any) -> Any:
    import holidays

    if code in places()[0]:
        return holidays.financial_holidays(code, **options)
    return holidays.country_holidays(code, **options)


def _years(source: Source, place: Any, choices: Choices, year: int) -> range:
    first = choices.get("first_year") or year
    last = choices.get("last_year") or min(first + YEARS_AHEAD, LATEST.year)
    source.taken |= {"first_year": first, "last_year": last}
    if first < place.start_year or last > place.end_year:
        note = _("The package knows this calendar only from %(first)s to %(last)s.")
        source.notes.append(note % {"first": place.start_year, "last": place.end_year})
    return range(max(first, place.start_year), min(last, place.end_year) + 1)


def _categories(source: Source, code: str, place: Any, choices: Choices) -> list[str]:
    labels = {
        "public": _("Public holidays"),
        "bank": _("Bank holidays"),
        "government": _("Government holidays"),
        "school": _("School holidays"),
        "optional": _("Optional holidays"),
        _HALF_DAY: _("Half days"),
    }
    offered = place.supported_categories
    source.options["categories"] = [
        (each, labels.get(each) or each.replace("_", " ").capitalize()) for each in offered
    ]
    usual = [place.default_category, _HALF_DAY] if code in places()[0] else [place.default_category]
    chosen = source.taken["categories"] = [
        each for each in choices.get("categories", usual) if each in offered
    ]
    if not chosen:
        source.refuse(0, _("Tick at least one category."))
    return chosen


def _read(source: Source, code: str, **options: Any) -> None:
    english = _holidays(code, language="en_US", **options)
    named = {}
    for language in languages():
        if language in english.supported_languages:
            named[language] = _holidays(code, language=language, **options)
    weekend = "_".join(WEEKDAYS[number] for number in sorted(english.weekend))
    if weekend in Weekend.values:
        source.calendar["weekend"] = weekend
    for day, name in sorted(english.items()):
        if english.is_weekend(day):
            source.leave_out(0, f"{day} {name}", _("On the weekend"))
            continue
        values = {"date": day.isoformat(), f"name_{languages()[0]}": name}
        values |= {f"name_{language}": names.get(day, name) for language, names in named.items()}
        is_short = _HALF_DAY in options["categories"] or all(map(says_short_day, english.get_list(day)))
        values["closes_at"] = time_in(name) if is_short else None
        source.entries.append(Entry(0, values, "", is_short))
