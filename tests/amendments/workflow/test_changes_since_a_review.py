import pytest
from lxml import html

from amendments.circulars.covers import circular_of, save_cover
from amendments.drafting.changes import drop_changes
from amendments.drafting.reasons import give_reason
from amendments.drafting.start import describe_amendment
from amendments.models import Event, ReviewedDraft
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from amendments.workflow.attaching import attach_file, remove_file
from amendments.workflow.motions import confirm, propose, propose_taking_back
from amendments.workflow.read_marks import mark_read
from amendments.workflow.review import approve, return_to_editors
from amendments.workflow.since_review import since_review
from amendments.workflow.stamps import change_stamps
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, OPENING, in_force, person
from tests.portal.submissions.pages import words_of

BASF, SIEF = "share-futures:BASF", "share-futures:SIEF"


def revised(user, draft):
    """By record, what became of its change, and each field from then to now."""
    found = {}
    for record in since_review(user, draft, standing(draft)).records:
        old, new = record.wording.old, record.wording.new
        if old and new:
            fields = {name: (old[name], new[name]) for name in record.wording.fields if name != "outstanding"}
        else:
            fields = "appears" if new else "goes"
        found[record.wording.key] = record.what, fields
    return found


def marks(page, tag):
    return {each.text_content() for each in html.fromstring(page.text).xpath(f"//*[@class='revised']//{tag}")}


@pytest.mark.parametrize("stored_by", ["today", "0.1.0"])
def test_every_sort_of_edit_after_a_return(exchange, browse, stored_by):
    draft, subject, term = exchange.draft(), exchange.provision("1.6.1"), exchange.provision("1.6.2")
    product = in_force(PRODUCT, ALVF, OPENING) | {"underlying": ""}
    exchange.change(draft, PROVISION, subject, heading_en="Object", heading_de="Objekt")
    exchange.change(draft, PRODUCT, ALVF, tick="0.05", name="Left alone")
    exchange.change(draft, PRODUCT, ABBF, name="Dropped later")
    exchange.end(draft, PRODUCT, SIEF)
    given_up = exchange.add(draft, PRODUCT, **product | {"product_id": "OLDF"})
    untouched = exchange.add(draft, PRODUCT, **product | {"product_id": "KEPF"})
    save_cover(exchange.editor, *circular_of(draft), body={"en": "Ticks widen."})
    return_to_editors(exchange.approver, exchange.submit(draft), "Think again.")
    if stored_by == "0.1.0":
        ReviewedDraft.objects.all().delete()

    exchange.change(draft, PROVISION, subject, heading_de="Sache")
    exchange.change(draft, PROVISION, term, heading_en="Duration")
    for tick in ("0.02", "0.1"):
        exchange.change(draft, PRODUCT, ALVF, tick=tick)
    for name in ("There", "Allianz SE"):
        exchange.change(draft, PRODUCT, untouched, name=name)
    drop_changes(exchange.editor, draft, [(PRODUCT, ABBF), (PRODUCT, SIEF), (PRODUCT, given_up)])
    exchange.end(draft, PRODUCT, BASF)
    added = exchange.add(draft, PRODUCT, **product | {"product_id": "NEWF"})
    describe_amendment(exchange.editor, draft, title="Test <b>", effective=JUNE)
    save_cover(exchange.editor, *circular_of(draft), body={"en": "Ticks grow."})

    assert revised(exchange.approver, draft) == {
        subject: ("edited", {"heading_de": ("Objekt", "Sache")}),
        term: ("added", {"heading_en": ("Term", "Duration")}),
        ALVF: ("edited", {"tick": ("0.05", "0.1")}),
        ABBF: ("dropped", {"name": ("Dropped later", "ABB Ltd.")}),
        SIEF: ("dropped", "appears"),
        given_up: ("dropped", "goes"),
        BASF: ("added", "goes"),
        added: ("added", "appears"),
    }
    page = browse(exchange.approver).get(f"{draft.get_absolute_url()}review/")
    assert {"amendment", "Objekt", "widen"} <= marks(page, "del")
    assert {"<b>", "Sache", "grow"} <= marks(page, "ins") and "June" in " ".join(marks(page, "ins"))
    assert "0 of 10 read" in words_of(page)
    assert ("worked out from the log" in words_of(page)) == (stored_by == "0.1.0")
    other = browse(person("second", Role.APPROVER)).get(f"{draft.get_absolute_url()}review/")
    assert "since your review" not in other.text


def test_a_voided_approval_also_shows_what_moved_under_the_draft(exchange, browse, settings):
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.05")
    settings.PORTAL_APPROVALS = 2
    approve(exchange.approver, exchange.submit(draft))
    assert since_review(exchange.approver, draft, standing(draft)) is None
    settings.PORTAL_APPROVALS = 1
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, tick="0.02"))
    exchange.change(draft, PRODUCT, ABBF, name="ABB")
    assert revised(exchange.approver, draft) == {
        ALVF: ("rebased", {}),
        ABBF: ("added", {"name": ("ABB Ltd.", "ABB")}),
    }
    page = browse(exchange.approver).get(f"{draft.get_absolute_url()}review/")
    assert "has changed under the draft" in page.text and "<ins>0.02</ins>" in page.text


def test_after_postponing_and_taking_back(exchange, browse):
    draft = exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, tick="0.05"))
    confirm(exchange.approver, propose(exchange.editor, draft, "Later.", JULY))
    confirm(exchange.approver, propose_taking_back(exchange.editor, draft, "A slip."))
    exchange.change(draft, PRODUCT, ALVF, tick="0.5")
    assert revised(exchange.approver, draft) == {ALVF: ("edited", {"tick": ("0.05", "0.5")})}
    page = browse(exchange.approver).get(f"{draft.get_absolute_url()}review/")
    assert "May" in " ".join(marks(page, "del")) and "July" in " ".join(marks(page, "ins"))
    assert "from the log" not in page.text


def test_a_reason_and_files(exchange, browse):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "Members asked.")
    files = [
        attach_file(exchange.editor, draft, name, b"First") for name in ("kept.txt", "gone.txt", "new.txt")
    ]
    return_to_editors(exchange.approver, exchange.submit(draft), "Who?")
    assert not mark_read(exchange.approver, draft, stamps := change_stamps(standing(draft)).values())
    give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "Dealers asked.")
    for file in files:
        remove_file(exchange.editor, draft, file.pk)
    attach_file(exchange.editor, draft, "kept.txt", b"First")
    attach_file(exchange.editor, draft, "new.txt", b"Second")
    page = browse(exchange.approver).get(f"{draft.get_absolute_url()}review/")
    assert (marks(page, "del"), marks(page, "ins")) == ({"gone.txt"}, {"new.txt"})
    assert "<del>Members</del><ins>Dealers</ins>" in page.text and "Replaced by another" in page.text
    assert "0 of 2 read" in words_of(page) and mark_read(exchange.approver, draft, stamps) == set(stamps)


def test_it_says_when_nothing_changed_and_when_nothing_tells(exchange, browse):
    draft = exchange.submit(exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"))
    return_to_editors(exchange.approver, draft, "Why?")
    client, url = browse(exchange.approver), f"{draft.get_absolute_url()}review/"
    assert "says just what it said" in client.get(url).text
    ReviewedDraft.objects.all().delete()
    Event.objects.filter(action="review.returned").delete()
    page = client.get(url)
    assert "cannot be shown" in words_of(page) and "<ins>0.05</ins>" in page.text
