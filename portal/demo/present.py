"""One draft and one amendment in review, to play with."""

from datetime import date, timedelta

from amendments.drafting.start import start_amendment
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.submit import submit
from portal.demo.drafting import Draft
from portal.demo.staff import Staff
from products import clock
from products.declarations import HOLIDAY, PRODUCT, TERMS
from products.languages import languages
from products.snapshot import Snapshot


def _in_weeks(weeks: int) -> date:
    """A Wednesday, which Easter never closes, and no other holiday."""
    day = clock.today() + timedelta(weeks=weeks, days=(2 - clock.today().weekday()) % 7)
    closed = {(each["month"], each["day"]) for each in Snapshot(day).records(HOLIDAY).values()}
    return _in_weeks(weeks + 1) if (day.month, day.day) in closed else day


def leave_open_work(staff: Staff) -> None:
    title = "A fourth quarter month for index futures"
    reason = "Members who roll annual hedges ask for a full year of quarterly expiries."
    review = Draft(staff, start_amendment(staff.editor, title, reason, _in_weeks(3)))
    review.change(TERMS, "index-futures", quarters=4)
    key = review.provision("1.3.3")
    term = review.after.get(PROVISION, key) or {}
    words = {"en": ("three", "four"), "de": ("drei", "vier")}
    review.change(
        PROVISION,
        key,
        **{
            f"body_{code}": term[f"body_{code}"].replace(*words[code])
            for code in words
            if code in languages()
        },
    )
    submit(staff.editor, review.amendment)

    title = "Corrections to Annex A"
    reason = "Geox and Solaria are listed with another currency and cash market than their groups."
    draft = Draft(staff, start_amendment(staff.editor, title, reason, _in_weeks(6)))
    draft.change(PRODUCT, "share-futures:GEOF", currency="EUR")
    draft.change(PRODUCT, "share-futures:SLRF", cash_market="XMAD")
