import threading
from datetime import timedelta

import pytest
from django.db import connection

from amendments.drafting.resolve import resolve_conflict
from amendments.drafting.start import describe_amendment
from amendments.errors import Refusal
from amendments.models import Amendment, Seal
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.overlaps import overlaps
from amendments.timeline.planning import plan_approval
from amendments.timeline.standing import standing
from amendments.workflow.review import approve
from products import clock
from products.declarations import GROUP, HOURS, PRODUCT
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, Exchange, in_force, on


def overlaps_of(amendment):
    comparison = standing(amendment)
    return overlaps(amendment, comparison, plan_approval(amendment, comparison))


def resized(exchange, day, size):
    return exchange.change(exchange.draft(day), PRODUCT, ALVF, contract_size=size)


def reworded(exchange, day, old, new):
    draft, key = exchange.draft(day), exchange.provision("1.6.3")
    return exchange.change(
        draft, PROVISION, key, body_en=standing(draft).after.get(PROVISION, key)["body_en"].replace(old, new)
    )


@pytest.mark.parametrize("days", [(MAY, MAY), (MAY, JUNE), (JUNE, MAY)])
def test_different_fields_and_passages_merge_in_any_order(exchange, days):
    first, second = (
        reworded(exchange, days[0], "third", "second"),
        reworded(exchange, days[1], "in cash", "by delivery"),
    )
    exchange.change(first, PRODUCT, ALVF, contract_size="10")
    exchange.change(second, PRODUCT, ALVF, name="Allianz")
    exchange.enact(first)
    exchange.enact(second)
    product = in_force(PRODUCT, ALVF, JUNE)
    assert (product["contract_size"], product["name"]) == ("10", "Allianz")
    text = in_force(PROVISION, exchange.provision("1.6.3"), JUNE)["body_en"]
    assert text.endswith("(2) That day is the second Friday.\n(3) Settlement is by delivery.")


def test_the_before_of_an_approved_amendment_follows_one_approved_later_for_an_earlier_day(exchange):
    june = exchange.enact(resized(exchange, JUNE, "10"))
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Allianz"))
    assert standing(june).differences[0].old == in_force(PRODUCT, ALVF, JUNE - timedelta(1))
    assert in_force(PRODUCT, ALVF, MAY)["contract_size"] == "100"


def test_a_published_before_is_not_made_untrue_unless_it_is_corrected_openly(exchange):
    june = exchange.enact(resized(exchange, JUNE, "10"))
    Amendment.objects.filter(pk=june.pk).update(published_at=clock.now())
    may = exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Allianz")
    with pytest.raises(Refusal, match=f"circular of {june.reference}"):
        exchange.enact(may)
    describe_amendment(exchange.editor, may, corrects=[june])
    assert exchange.enact(may).state == "approved"


def test_amendments_of_one_day_apply_in_order_of_approval(exchange):
    first = exchange.enact(resized(exchange, MAY, "10"))
    second = exchange.enact(resized(exchange, MAY, "50"))
    sizes = [
        (d.old["contract_size"], d.new["contract_size"])
        for each in (first, second)
        for d in standing(each).differences
    ]
    assert sizes == [("100", "10"), ("10", "50")]
    assert PRODUCT.model.objects.filter(key=ALVF).count() == 2


def test_two_open_amendments_see_their_overlap_early(exchange):
    ours, theirs = resized(exchange, MAY, "10"), resized(exchange, JUNE, "50")
    (overlap,) = overlaps_of(ours)
    assert (overlap.stage, overlap.other, overlap.fields) == ("open", theirs, ("contract_size",))
    assert [side["contract_size"] for side in (overlap.base, overlap.theirs, overlap.ours)] == [
        "100",
        "50",
        "10",
    ]


def test_an_overlap_blocks_approval_until_it_is_resolved(exchange):
    ours = reworded(exchange, JUNE, "third", "first")
    theirs = exchange.enact(reworded(exchange, MAY, "third", "second"))
    key = exchange.provision("1.6.3")
    with pytest.raises(Refusal, match="same place"):
        exchange.enact(ours)
    assert overlaps_of(ours)[0].other == theirs
    exchange.change(ours, PROVISION, key, heading_en="Expiry")
    assert standing(ours).differences[0].conflicts == ("body_en",), "an ordinary edit resolves nothing"
    resolve_conflict(exchange.editor, ours, PROVISION, key, {"body_en": "(1) Settled.\n(2) So."})
    exchange.enact(ours)
    assert "second Friday" in standing(ours).differences[0].old["body_en"]


def test_an_earlier_amendment_cannot_undercut_an_approved_one(exchange):
    june = exchange.enact(resized(exchange, JUNE, "10"))
    may = resized(exchange, MAY, "50")
    with pytest.raises(Refusal, match=f"{june.reference}, approved for 2 June 2009, changes the same place"):
        exchange.enact(may)
    assert overlaps_of(may)[0].stage == "later"


def test_a_changed_date_drafts_against_what_is_in_force_then(exchange):
    exchange.enact(resized(exchange, JUNE, "10"))
    draft = resized(exchange, JULY, "50")
    assert not overlaps_of(draft)
    describe_amendment(exchange.editor, draft, effective=MAY)
    assert standing(draft).differences[0].conflicts == ("contract_size",)


@pytest.mark.parametrize("abolished_first", [True, False])
@pytest.mark.parametrize("days", [(MAY, JUNE), (JUNE, MAY), (MAY, MAY)])
def test_no_product_ends_up_in_an_abolished_group(exchange, days, abolished_first):
    abolishing = exchange.end(exchange.draft(days[0]), GROUP, "CH01")
    adding = exchange.draft(days[1])
    exchange.add(
        adding,
        PRODUCT,
        **in_force(PRODUCT, ABBF, MAY) | {"product_id": "NEWF", "group": "CH01", "cash_market": "XSWX"},
    )
    first, second = (abolishing, adding) if abolished_first else (adding, abolishing)
    exchange.enact(first)
    with pytest.raises(Refusal, match=r"NEWF.*needs group CH01"):
        exchange.enact(second)


def test_lists_of_groups_merge_member_by_member(exchange):
    exchange.enact(exchange.change(exchange.draft(TODAY), HOURS, exchange.hours, groups="CH01 CH02"))
    first = exchange.change(exchange.draft(), HOURS, exchange.hours, groups="CH02")
    second = exchange.change(exchange.draft(), HOURS, exchange.hours, groups="CH01 CH02 DE01")
    exchange.enact(first)
    exchange.enact(second)
    assert in_force(HOURS, exchange.hours, MAY)["groups"] == ["CH02", "DE01"]


def test_removing_what_has_changed_since_is_a_conflict(exchange):
    delisting = exchange.end(exchange.draft(JUNE), PRODUCT, ALVF)
    exchange.enact(resized(exchange, MAY, "10"))
    with pytest.raises(Refusal, match="no longer what the change was drafted against"):
        exchange.enact(delisting)
    resolve_conflict(exchange.editor, delisting, PRODUCT, ALVF, {})
    exchange.enact(delisting)
    assert in_force(PRODUCT, ALVF, JUNE) is None


@pytest.mark.django_db(transaction=True)
def test_of_two_conflicting_approvals_at_the_same_moment_one_is_refused():
    with on(TODAY):
        exchange = Exchange().open()
        drafts = [exchange.submit(resized(exchange, MAY, size)) for size in ("10", "50")]
    together, outcomes = threading.Barrier(2), {}

    def run(draft):
        try:
            with on(TODAY):
                together.wait()
                approve(exchange.approver, draft)
            outcomes["approved"] = draft.changes.get().new["contract_size"]
        except Refusal as refusal:
            outcomes["refused"] = str(refusal)
        finally:
            connection.close()

    threads = [threading.Thread(target=run, args=[draft]) for draft in drafts]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert "same place" in outcomes["refused"]
    assert in_force(PRODUCT, ALVF, MAY)["contract_size"] == outcomes["approved"]
    assert Seal.objects.count() == 2


def test_a_resolution_starts_with_what_they_changed_elsewhere(exchange, browse):
    key = exchange.provision("1.6.3")
    body = in_force(PROVISION, key, TODAY)["body_en"]
    ours = exchange.change(exchange.draft(JUNE), PROVISION, key, body_en=body.replace("third", "fourth"))
    theirs = body.replace("third", "second").replace("in cash", "in kind")
    exchange.enact(exchange.change(exchange.draft(MAY), PROVISION, key, body_en=theirs))
    page = browse(exchange.editor).get(f"{ours.get_absolute_url()}changes/provisions/{key}/resolve/")
    assert page.context["form"]["body_en"].value() == theirs.replace("second", "fourth")


def test_two_drafts_that_give_one_number_see_each_other(exchange, browse):
    place = {"document": "specifications", "parent": exchange.provision("1.6"), "level": "provision"}
    drafts = exchange.draft(MAY), exchange.draft(JUNE)
    for draft in drafts:
        exchange.add(draft, PROVISION, number="1.6.4", heading_en=f"Of {draft.reference}", **place)
    page = browse(exchange.editor).get(f"{drafts[0].get_absolute_url()}conflicts/").text
    assert f"Of {drafts[1].reference}" in page and "Neither is approved yet" in page
