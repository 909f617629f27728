"""What moves with the close of continuous trading."""

from dataclasses import replace

from products.rules.figures import RuleError
from products.rules.hours import Hours
from products.rules.sessions import DAY, HOUR, Session, closing_time, minutes, shifted, written
from products.rules.words import _

_LONGEST_INTO_THE_NIGHT = 10 * HOUR  # further than this, "5:30" was meant as 17:30


def with_close(hours: Hours, close: str) -> dict[str, str]:
    """The fields that change, with their new values."""
    *earlier, last = hours.placed("continuous")
    end = last.start + (minutes(close) - last.start) % DAY
    if end == last.end:
        return {}
    trading = [*earlier, Session(last.start, end)]
    new = replace(hours, continuous=written(trading))
    runs_away = end > DAY and end - last.end > _LONGEST_INTO_THE_NIGHT
    if end == last.start or runs_away or end - trading[0].start > DAY or new.placed("continuous") != trading:
        message = _(
            "%(time)s cannot end the session %(session)s. Use the 24-hour clock, or edit the whole row."
        )
        raise RuleError(message % {"time": close, "session": last})
    changed = {"continuous": new.continuous}
    for name in ("trading_until", "exception_until"):
        until = getattr(hours, name)
        # A last day that ended with ordinary trading still does, and none outlasts it by this move.
        if until and (until == hours.close or end < hours.minute_of(until) < last.end):
            changed[name] = closing_time(end)
    if following := _following(hours.placed("post_trading"), last.end, end):
        changed["post_trading"] = following
    if "trading_until" in changed:
        began = hours.minute_of(hours.trading_until)
        if following := _following(hours.placed("last_day_post_trading"), began, end):
            changed["last_day_post_trading"] = following
    return changed


def _following(sessions: list[Session], old: int, new: int) -> str:
    """A phase that began at the old close begins at the new. If none would be left, it keeps its length."""
    if not sessions or sessions[-1].start != old:
        return ""
    *earlier, last = sessions
    moved = [Session(new, last.end)] if new < last.end else shifted([last], new - old)
    return written([*earlier, *moved])
