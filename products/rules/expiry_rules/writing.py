"""From a rule's parts to its sentence."""

from collections.abc import Iterable

from products.rules.expiry_rules.clauses import Condition, Start, Step
from products.rules.expiry_rules.phrases import Phrases


def written(start: Start, steps: Iterable[Step], phrases: Phrases) -> str:
    parts = [_filled(phrases.starts, start, phrases) + _calendars(start.open_in, phrases)]
    for step in steps:
        words = _filled(phrases.moves, step, phrases) + _calendars(step.open_in, phrases)
        if step.condition:
            words = f"{_filled(phrases.conditions, step.condition, phrases)} {words}"
        parts.append(words)
    return "; ".join(parts) + "."


def _filled(forms: dict[str, str], clause: Start | Condition | Step, phrases: Phrases) -> str:
    phrase, words = forms[clause.form], {}
    for gap, value in clause._asdict().items():
        if f"{{{gap}}}" in phrase:
            is_plural = gap == "unit" and isinstance(clause, Step) and clause.days != 1
            words[gap] = phrases.gaps[gap][value][is_plural]
    return phrase.format(**words)


def _calendars(codes: tuple[str, ...], phrases: Phrases) -> str:
    if not codes:
        return ""
    names = f" {phrases.conjunction} ".join(codes)
    return f" ({phrases.open_in} {names})"
