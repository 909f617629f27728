"""Made-up corporate actions, prices and dividends of 2010. They bear real names, so each says that it is."""

from datetime import date, time, timedelta
from typing import Any

from amendments.corporate_actions.announcing import draft_action
from amendments.market_data.forms import DividendForm, EntryForm, PriceForm
from amendments.market_data.recording import record
from portal.demo.circulars import announce
from portal.demo.drafting import enacted, rows_of
from portal.demo.staff import Staff
from products import clock

MADE_UP = "Made up for the sample exchange."
ACTIONS: dict[date, tuple[str, str, dict[str, Any]]] = {
    date(2010, 6, 22): (
        "ENEL: special dividend",
        "ENEL: Sonderdividende",
        {
            "underlying": "ENL5",
            "type": "special_dividend",
            "special": "0.8",
            "regular": "1.7",
            "average": "20",
            "interim": "0.3",
        },
    ),
    date(2010, 9, 14): (
        "Deutsche Bank: rights issue",
        "Deutsche Bank: Bezugsrechtsemission",
        {"underlying": "DBK", "type": "rights_issue", "held": "4", "new": "1", "price": "36"},
    ),
    date(2010, 11, 9): (
        "Allianz: split",
        "Allianz: Aktiensplit",
        {"underlying": "ALV", "type": "split", "held": "1", "new": "2"},
    ),
}


def _enter(staff: Staff, form: type[EntryForm], name: str) -> None:
    defaults = {"basis": "close", "form": "cash", "currency": "EUR", "note": MADE_UP}
    forms = [form(defaults | row) for row in rows_of(name)]
    assert all(each.is_valid() for each in forms), [each.errors for each in forms]
    record(staff.editor, form, [each.cleaned_data for each in forms])


def load_market(staff: Staff) -> None:
    with clock.stopped_at(clock.moment(min(ACTIONS) - timedelta(1), time(18))):
        _enter(staff, DividendForm, "made-up-dividends")
        _enter(staff, PriceForm, "made-up-prices")
    for ex_date, (title, german, terms) in ACTIONS.items():
        with enacted(staff, ex_date, f"{title} (made up)", MADE_UP) as draft:
            draft_action(staff.editor, draft.amendment, terms)
        announce(draft, {"title": draft.amendment.title, "title_de": f"{german} (erfunden)"})
