"""The grammar in each language. Writing, reading and the form's drop-downs all use these tables.

They are not in the message catalogue, because a sentence must read back whatever language is active.
Stored rules are the English sentences: add spellings, but never alter a first one.
"""

from dataclasses import dataclass

from products.rules.expiry_rules import clauses
from products.rules.expiry_rules.clauses import BACK, BUSINESS_DAY, CALENDAR_DAY, FORWARD, LAST, MOST_DAYS

Choices = dict[int, list[str]]  # each value's spellings; the first is the one written


@dataclass(frozen=True, eq=False)
class Phrases:
    starts: dict[str, str]
    conditions: dict[str, str]
    moves: dict[str, str]
    gaps: dict[str, Choices]
    open_in: str
    conjunction: str


def _listed(words: str, first: int) -> Choices:
    """Commas part the values, and bars the spellings of one."""
    choices = {}
    for value, spellings in enumerate(words.split(","), first):
        choices[value] = spellings.strip().split("|")
    return choices


def _numbers(last: int, words: str, ending: str = "") -> Choices:
    in_words = _listed(words, 1)
    return {number: [f"{number}{ending}", *in_words.get(number, [])] for number in range(1, last + 1)}


def _english_ordinals() -> Choices:
    words = _listed(
        "first, second, third, fourth, fifth, sixth, seventh, eighth, ninth, tenth, eleventh, twelfth, "
        "thirteenth, fourteenth, fifteenth, sixteenth, seventeenth, eighteenth, nineteenth, twentieth, "
        "twenty-first, twenty-second, twenty-third, twenty-fourth, twenty-fifth, twenty-sixth, "
        "twenty-seventh, twenty-eighth, twenty-ninth, thirtieth, thirty-first",
        1,
    )
    endings = {1: "st", 2: "nd", 3: "rd", 21: "st", 22: "nd", 23: "rd", 31: "st"}
    return {number: [f"{number}{endings.get(number, 'th')}", *words[number], str(number)] for number in words}


_WEEKDAYS = _listed("Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday", 0)
_SIDES = {BACK: ["before"], FORWARD: ["after"]}

ENGLISH = Phrases(
    starts={
        clauses.MONTH: "Start at the {nth} {sort} of {month}",
        clauses.WEEK: "Start at the {weekday} of the contract week",
        clauses.DAY: "Start at the contract day",
        clauses.LAST_TRADING_DAY: "Start at the last trading day",
    },
    conditions={
        clauses.FOR_CONTRACTS: "for {month_name} contracts,",
        clauses.ON_THE_EVE: "if that is the last business day before {day} {month_name},",
    },
    moves={
        clauses.IF_CLOSED: "if closed, take the business day {side}",
        clauses.IF_CLOSED_IN_MONTH: (
            "if closed, take the business day {side}, or the one {other_side} if that leaves the month"
        ),
        clauses.COUNT: "go {direction} {days} {unit}",
        clauses.TO_WEEKDAY: "go {direction} to a {weekday}",
    },
    gaps={
        "nth": {**_english_ordinals(), LAST: ["last"]},
        "sort": {**_WEEKDAYS, CALENDAR_DAY: ["calendar day"], BUSINESS_DAY: ["business day", "exchange day"]},
        "month": {
            0: ["the contract month"],
            -1: ["the month before"],
            -2: ["the second month before", "the 2nd month before"],
            -3: ["the third month before", "the 3rd month before"],
            1: ["the month after"],
            2: ["the second month after", "the 2nd month after"],
            3: ["the third month after", "the 3rd month after"],
        },
        "weekday": _WEEKDAYS,
        "month_name": _listed(
            "January, February, March, April, May, June, July, August, September, October, "
            "November, December",
            1,
        ),
        "day": {number: [str(number), words[0]] for number, words in _english_ordinals().items()},
        "direction": {BACK: ["back"], FORWARD: ["forward"]},
        "days": _numbers(MOST_DAYS, "one, two, three, four, five, six, seven, eight, nine, ten"),
        "unit": {  # the second spelling is the plural
            BUSINESS_DAY: ["business day", "business days", "exchange day", "exchange days"],
            CALENDAR_DAY: ["calendar day", "calendar days"],
        },
        "side": _SIDES,
        "other_side": _SIDES,
    },
    open_in="open in",
    conjunction="and",
)

_WOCHENTAGE = _listed("Montag, Dienstag, Mittwoch, Donnerstag, Freitag, Samstag|Sonnabend, Sonntag", 0)
_SEITEN = {BACK: ["vorhergehende", "vorherige"], FORWARD: ["folgende", "nächste"]}
_TAGE = _numbers(31, "erste, zweite, dritte, vierte, fünfte, sechste, siebte, achte, neunte, zehnte", ".")

GERMAN = Phrases(
    starts={
        clauses.MONTH: "Ausgangspunkt ist der {nth} {sort} {month}",
        clauses.WEEK: "Ausgangspunkt ist der {weekday} der Kontraktwoche",
        clauses.DAY: "Ausgangspunkt ist der Kontrakttag",
        clauses.LAST_TRADING_DAY: "Ausgangspunkt ist der letzte Handelstag",
    },
    conditions={
        clauses.FOR_CONTRACTS: "bei Kontrakten für {month_name}:",
        clauses.ON_THE_EVE: "falls dies der letzte Geschäftstag vor dem {day} {month_name} ist:",
    },
    moves={
        clauses.IF_CLOSED: "ist dies kein Geschäftstag, gilt der {side} Geschäftstag",
        clauses.IF_CLOSED_IN_MONTH: (
            "ist dies kein Geschäftstag, gilt der {side} Geschäftstag "
            "oder, wenn dieser in einem anderen Monat liegt, der {other_side}"
        ),
        clauses.COUNT: "von dort {days} {unit} {direction}",
        clauses.TO_WEEKDAY: "von dort {direction} bis zu einem {weekday}",
    },
    gaps={
        "nth": {**_TAGE, LAST: ["letzte"]},
        "sort": {**_WOCHENTAGE, CALENDAR_DAY: ["Kalendertag"], BUSINESS_DAY: ["Geschäftstag", "Börsentag"]},
        "month": {
            0: ["des Kontraktmonats"],
            -1: ["des Vormonats"],
            -2: ["des zweiten Monats vor dem Kontraktmonat"],
            -3: ["des dritten Monats vor dem Kontraktmonat"],
            1: ["des Folgemonats"],
            2: ["des zweiten Monats nach dem Kontraktmonat"],
            3: ["des dritten Monats nach dem Kontraktmonat"],
        },
        "weekday": _WOCHENTAGE,
        "month_name": _listed(
            "Januar, Februar, März, April, Mai, Juni, Juli, August, September, Oktober, November, Dezember", 1
        ),
        "day": _TAGE,
        "direction": {BACK: ["zurück"], FORWARD: ["vorwärts", "vor"]},
        "days": _numbers(MOST_DAYS, "einen|ein, zwei, drei, vier, fünf, sechs, sieben, acht, neun, zehn"),
        "unit": {
            BUSINESS_DAY: ["Geschäftstag", "Geschäftstage", "Börsentag", "Börsentage"],
            CALENDAR_DAY: ["Kalendertag", "Kalendertage"],
        },
        "side": _SEITEN,
        "other_side": _SEITEN,
    },
    open_in="geöffnet in",
    conjunction="und",
)

LANGUAGES = {"en": ENGLISH, "de": GERMAN}


def phrases_in(language: str | None) -> Phrases:
    """English stands in for a language that has no phrases."""
    return LANGUAGES.get((language or "").lower().partition("-")[0], ENGLISH)
