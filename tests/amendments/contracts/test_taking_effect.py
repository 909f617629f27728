from datetime import UTC, date, datetime, timedelta

import pytest

from amendments.contracts.calendar import expiring_in
from amendments.contracts.impact import affected_products, grouped, impact_of
from amendments.contracts.listing import contracts_on
from amendments.contracts.models import ListedContract
from amendments.jobs.running import run_due, run_job
from amendments.models import Job
from amendments.timeline.standing import standing
from amendments.workflow.motions import confirm, propose
from products import clock
from products.declarations import GROUP, HOLIDAY, HOURS, PRODUCT, TERMS
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, JUNE, MAY, TODAY, in_force, on


def months(key, day):
    return [each.expiry.month for each in contracts_on(Snapshot(day), [key]).get(key, ())]


def register():
    rows = ListedContract.objects.filter(retired_on=None).values_list("product", "month", "last_trading_day")
    return {(key, month): str(day) for key, month, day in rows}


def preview(amendment):
    comparison = standing(amendment)
    return impact_of(comparison, affected_products(comparison))


def test_the_preview_is_what_the_job_finds_and_does(exchange):
    draft = exchange.change(exchange.draft(), TERMS, "share-futures", years=3)
    exchange.change(draft, GROUP, "CH02", expiry_rule="day_before_third_friday")
    exchange.change(draft, HOURS, exchange.hours, post_trading="17:45-20:00")
    exchange.change(draft, PRODUCT, ALVF, contract_size="10")
    exchange.end(draft, PRODUCT, "share-futures:SIEF")
    foreseen = preview(draft)
    assert {effect.change for effects in foreseen.values() for effect in effects} == {
        "added",
        "ended",
        "redated",
        "settlement",
        "hours",
        "product",
    }
    exchange.enact(draft)
    run_due()
    with on(MAY - timedelta(1)):
        run_due()
    expected = register()
    assert draft.jobs.get(task="recompute").state == "due"
    with on(MAY):
        run_due()
    job = draft.jobs.get(task="recompute")
    assert (job.result["impact"], job.user) == (grouped(foreseen), exchange.approver)
    for key, effects in foreseen.items():
        for change, month, _old, new in effects:
            if change == "ended":
                del expected[key, month]
            elif change in ("added", "redated"):
                expected[key, month] = new
    assert register() == expected
    assert ListedContract.history.get(product=ALVF, month="2012-12").history_user == exchange.approver


def test_only_affected_products_are_recomputed(exchange):
    draft = exchange.change(exchange.draft(), GROUP, "CH02", settlement_days=3)
    assert affected_products(standing(draft)) == [ABBF]


def test_a_closure_for_one_group_moves_only_its_contracts(exchange):
    draft = exchange.draft()
    exchange.add(draft, HOLIDAY, name_en="Swiss holiday", date="2009-06-19", groups="CH02")
    assert list(preview(draft)) == [ABBF]
    exchange.enact(draft)
    june = {key: contracts[1].expiry for key, contracts in contracts_on(Snapshot(MAY), [ABBF, ALVF]).items()}
    assert (june[ABBF].last_trading_day.day, june[ABBF].shifted_for, june[ALVF].last_trading_day.day) == (
        18,
        "Swiss holiday",
        19,
    )


def test_a_listed_contract_outlives_shortened_terms_but_a_new_product_never_had_it(exchange):
    listed = months(ALVF, MAY)
    draft = exchange.change(exchange.draft(), TERMS, "share-futures", months=2, years=0)
    exchange.add(draft, PRODUCT, **in_force(PRODUCT, ALVF, MAY) | {"product_id": "NEWF"})
    assert list(preview(draft)) == ["share-futures:NEWF"]
    exchange.enact(draft)
    assert months(ALVF, MAY) == listed
    assert months("share-futures:NEWF", MAY) == ["2009-05", "2009-06"]
    assert months(ALVF, date(2011, 1, 3)) == ["2011-01", "2011-02", "2011-12"]


def test_after_downtime_it_catches_up_in_date_order(exchange):
    with on(date(2009, 4, 8)):
        run_due()
    exchange.enact(exchange.change(exchange.draft(date(2009, 4, 15)), TERMS, "share-futures", years=3))
    with on(date(2009, 4, 20)):
        run_due()
    runs = Job.objects.filter(
        task__in=["daily", "recompute"], due__gt=clock.moment(date(2009, 4, 8))
    ).order_by("due", "pk")
    assert [job.key[-2:] + job.task[0] for job in runs] == [
        "09d",
        "13d",
        "14d",
        "15r",
        "15d",
        "16d",
        "17d",
        "20d",
    ]
    assert {job.state for job in runs} == {"done"}
    rolled = ListedContract.objects.filter(product=ALVF)
    assert rolled.get(month="2012-12").listed_on == date(2009, 4, 15)
    assert (
        rolled.get(month="2009-04").retired_on == rolled.get(month="2010-05").listed_on == date(2009, 4, 20)
    )


def test_a_run_delivered_twice_changes_nothing_twice(exchange):
    run_due()
    written = ListedContract.history.count()
    job = Job.objects.get(task="daily")
    run_job(job.pk)
    Job.objects.filter(pk=job.pk).update(state="due")
    run_job(job.pk)
    assert ListedContract.history.count() == written == 4 * 15


@pytest.mark.parametrize(
    ("day", "begins"),
    [
        (date(2010, 3, 28), datetime(2010, 3, 27, 23, tzinfo=UTC)),
        (date(2010, 3, 29), datetime(2010, 3, 28, 22, tzinfo=UTC)),
        (date(2009, 10, 25), datetime(2009, 10, 24, 22, tzinfo=UTC)),
        (date(2009, 10, 26), datetime(2009, 10, 25, 23, tzinfo=UTC)),
    ],
)
def test_the_day_begins_at_the_exchanges_midnight_across_both_clock_changes(exchange, day, begins):
    amendment = exchange.enact(exchange.change(exchange.draft(day), PRODUCT, ALVF, tick="0.05"))
    for moment, state, status in (
        (begins - timedelta(seconds=1), "due", "approved"),
        (begins, "done", "in_force"),
    ):
        with clock.stopped_at(moment):
            run_due()
            assert (amendment.jobs.get(task="recompute").state, amendment.status) == (state, status)


def test_a_postponement_moves_the_job(exchange):
    amendment = exchange.enact(exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"))
    confirm(exchange.approver, propose(exchange.editor, amendment, "Later.", JUNE))
    jobs = amendment.jobs.filter(task="recompute").order_by("due")
    assert [(job.due, job.state) for job in jobs] == [
        (clock.moment(MAY), "cancelled"),
        (clock.moment(JUNE), "due"),
    ]


def test_the_expiry_calendar_comes_as_page_csv_and_icalendar(exchange, browse):
    import icalendar

    exchange.enact(exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, name="=SUM(A1)"))
    client = browse(exchange.reader)
    assert "Moved: Good Friday" in client.get("/expiries/?month=2014-04").text
    rows = client.get("/expiries/calendar.csv?month=2014-04").content.decode("utf-8-sig").splitlines()
    assert rows[2].startswith("share-futures,ALVF,'=SUM(A1),2014-04,2014-04-17")
    (event,) = icalendar.Calendar.from_ical(client.get("/expiries/calendar.ics?month=2014-04").content).events
    assert (event.start, event["description"]) == (date(2014, 4, 17), "ABBF ALVF BASF SIEF")
    assert client.get("/expiries/?month=April").status_code == 400


def test_the_expiry_calendar_follows_amendments_in_the_middle_of_a_month(exchange):
    def expiring():
        return [(each.day.day, each.product_ids) for each in expiring_in(date(2009, 6, 1))]

    assert expiring() == [(19, "ABBF ALVF BASF SIEF")]
    exchange.enact(exchange.end(exchange.draft(date(2009, 6, 10)), PRODUCT, ABBF))
    exchange.enact(exchange.end(exchange.draft(date(2009, 6, 22)), PRODUCT, ALVF))
    assert expiring() == [(19, "ALVF BASF SIEF")]
    closing = exchange.draft(date(2009, 6, 15))
    exchange.add(
        closing, HOLIDAY, name_en="Closed", date="2009-06-19", family="share-futures", products="BASF"
    )
    exchange.enact(closing)
    assert expiring() == [(18, "BASF"), (19, "ALVF SIEF")]
