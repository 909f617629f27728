"""The references in a text that comes back from earlier in a draft, and has missed the renumbering since."""

from collections.abc import Mapping

from amendments.rulebook.cross_references.course import Course, Step, after
from amendments.rulebook.cross_references.saves import course_of
from amendments.rulebook.cross_references.stale import Stale, rewritten, stale_references
from amendments.timeline.standing import Comparison


def caught_up(
    comparison: Comparison, key: str, texts: Mapping[str, str]
) -> tuple[dict[str, str], list[Stale]]:
    """The texts, by field, with each reference meaning what it meant then; and those that had gone stale."""
    course = course_of(comparison)
    if course is None:
        return dict(texts), []
    steps, kept = course.steps, {}
    for name, text in texts.items():
        if saved := [step for step, values in course.versions(key) if values[name] == text]:
            steps = steps[: saved[-1]] + [_keeping(step, key, name, text) for step in steps[saved[-1] :]]
            kept[name] = text
    # The course that the draft would have taken if nobody had touched these texts again.
    untouched = Course(course.first, steps, after(course.now, {key: course.now.provisions[key] | kept}))
    stale = [each for each in stale_references(untouched, [key]) if each.citation.seat.field in kept]
    mended = rewritten(untouched.now, stale).get(key, kept)
    return {**texts, **{name: mended[name] for name in kept}}, stale


def _keeping(step: Step, key: str, name: str, text: str) -> Step:
    if not (values := step.provisions.get(key)):
        return step
    known = {place: pairs for place, pairs in step.known.items() if place != (key, name)}
    return Step({**step.provisions, key: values | {name: text}}, known)
