"""For each form: it is opened, and what it shows is changed. `test_stale_pages` then sends it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from allauth.mfa.models import Authenticator
from django.urls import reverse

from amendments.circulars import store
from amendments.circulars.covers import new_circular, save_cover, set_letterhead
from amendments.circulars.models import Category
from amendments.circulars.past import Original, mark_as_sent
from amendments.corporate_actions.announcing import announce_action, draft_action
from amendments.drafting.changes import drop_changes
from amendments.drafting.reasons import give_reason
from amendments.drafting.start import describe_amendment
from amendments.imports.models import RULE_TEXT
from amendments.imports.uploads import receive
from amendments.market_data.models import Dividend, Price
from amendments.market_data.recording import record_dividends, record_prices, remove
from amendments.members.contacts import save_contacts
from amendments.members.models import Contact
from amendments.roles import Role
from amendments.rulebook import structure
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.motions import confirm, propose
from portal.accounts import invitations, people
from products.declarations import ADJUSTMENT_RULES, CONTRACT_DATES, PRODUCT
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, person
from tests.portal.submissions.pages import form_on, open_form

CASES = []
CLOSE = {"code": "ALV", "day": date(2009, 3, 31), "basis": "close", "month": ""}


@dataclass
class Sent:
    form: object
    button: str
    told: str
    typed: dict = field(default_factory=dict)
    can_stand: bool = True  # else there is nothing left that the form could act on


def case(route):
    def register(function):
        CASES.append((route, function))
        return function

    return register


def opened(exchange, draft, page, button):
    return open_form(exchange.editor, f"/amendments/{draft.reference}/{page}", button)


def enter_price(exchange, price):
    record_prices(exchange.editor, [CLOSE | {"price": Decimal(price)}])
    return Price.objects.get()


def with_a_change(exchange):
    return exchange.change(exchange.draft(), PRODUCT, ALVF, name="Renamed")


def retick(exchange, draft):
    exchange.change(draft, PRODUCT, ALVF, tick="0.05")
    return "0.01 → 0.05 (editor"


@case("edit-prices")
def price(exchange, button="Save"):
    form = open_form(exchange.editor, f"/prices/{enter_price(exchange, 120).pk}/", button)
    record_prices(person("colleague", Role.EDITOR), [CLOSE | {"price": Decimal(121)}])
    typed = {"note": "Checked"} if button == "Save" else {}
    return Sent(form, button, "Price: 120 → 121 (colleague", typed)


@case("edit-prices")
def removing_a_price(exchange):
    return price(exchange, "Remove")


@case("edit-prices")
def removed_price(exchange):
    entry = enter_price(exchange, 120)
    form = open_form(exchange.editor, f"/prices/{entry.pk}/", "Save")
    remove(exchange.editor, entry)
    return Sent(form, "Save", "Removed a price or dividend (editor", {"price": "122"})


@case("edit-dividends")
def dividend(exchange):
    row = {"underlying": "ALV", "ex_date": MAY, "special": False, "currency": "EUR"}
    record_dividends(exchange.editor, [row | {"amount": Decimal(3)}])
    form = open_form(exchange.editor, f"/dividends/{Dividend.objects.get().pk}/", "Save")
    record_dividends(exchange.editor, [row | {"amount": Decimal(4)}])
    return Sent(form, "Save", "Gross amount: 3 → 4", {"note": "Checked"})


@case("set-contract-dates")
def dates_set_meanwhile(exchange):
    form = open_form(exchange.editor, f"/expiries/{ALVF}/2009-06/", "Save in the draft")
    other, named = (
        exchange.draft(TODAY),
        {"family": "share-futures", "product_id": "ALVF", "contract": "2009-06"},
    )
    exchange.add(other, CONTRACT_DATES, **named, last_trading_day="2009-06-17", note_en="Theirs")
    exchange.enact(other)
    return Sent(
        form, "Save in the draft", other.reference, {"last_trading_day": "2009-06-18", "note_en": "Mine"}
    )


@case("edit-contact")
def contact(exchange):
    row = {"name": "Bank", "email": "desk@bank.example", "category": Category.values[0], "language": "en"}
    save_contacts(exchange.publisher, [row])
    form = open_form(exchange.publisher, f"/members/{Contact.objects.get().pk}/", "Save")
    save_contacts(exchange.administrator, [row | {"active": False}])
    return Sent(form, "Save", "Receives circulars: yes → no (administrator", {"name": "Bank AG"})


@case("letterhead")
def letterhead(exchange):
    set_letterhead(exchange.administrator, name="Exchange", place="Here")
    form = open_form(exchange.administrator, "/letterhead/", "Save")
    set_letterhead(exchange.administrator, place="There")
    return Sent(form, "Save", "Place: Here → There", {"contact": "The desk"})


@case("circular-sent")
def a_past_circular(exchange):
    draft, original = with_a_change(exchange), Original(store.keep(b"Sent"), "txt", "sent.txt")
    mark_as_sent(exchange.editor, draft, "7/08", TODAY, {"en": "Old"}, {"en": original})
    form = opened(exchange, draft, "circular/sent/", "Save")
    mark_as_sent(exchange.publisher, draft, "7/08", TODAY, {"en": "New"}, {})
    return Sent(form, "Save", "Old → New", {"number": "8/08"})


@case("delete-circular")
def deleting_an_edited_circular(exchange):
    circular = save_cover(
        exchange.editor, new_circular([]), [], title={"en": "Hours"}, summary={"en": "Old."}
    )
    form = open_form(exchange.editor, circular.get_absolute_url(), "Delete")
    save_cover(exchange.publisher, circular, [], summary={"en": "New."})
    return Sent(form, "Delete", "Old. → New. (publisher")


@case("edit-action")
def terms_of_an_action(exchange):
    exchange.add(rules := exchange.draft(), ADJUSTMENT_RULES, family="share-futures")
    exchange.enact(rules)
    terms = {"underlying": "ALV", "type": "split", "held": "1", "new": "2"}
    draft, key = announce_action(exchange.editor, JUNE, "A split.", terms)
    form = open_form(
        exchange.editor, reverse("edit-action", args=[draft.reference, key]), "Save in the draft"
    )
    draft_action(exchange.editor, draft, terms | {"new": "3"}, key)
    return Sent(form, "Save in the draft", "2 → 3 (editor", {"new": "4"})


@case("person")
def roles(exchange, button="Save the roles"):
    form = open_form(exchange.administrator, f"/people/{exchange.reader.pk}/", button)
    people.set_roles(exchange.administrator, exchange.reader, [Role.READER, Role.AUDITOR])
    return Sent(form, button, "Auditor: no → yes (administrator")


@case("deactivate")
def deactivating(exchange):
    return roles(exchange, "Deactivate")


@case("reactivate")
def reactivating(exchange):
    people.set_active(exchange.administrator, exchange.reader, False)
    return roles(exchange, "Reactivate")


@case("reset-second-factor")
def second_factor(exchange):
    Authenticator.objects.create(user=exchange.reader, type="totp", data={})
    form = open_form(exchange.administrator, f"/people/{exchange.reader.pk}/", "Reset the second factor")
    people.reset_second_factor(exchange.administrator, exchange.reader)
    Authenticator.objects.create(user=exchange.reader, type="totp", data={})
    return Sent(form, "Reset the second factor", "Reset a colleague's second factor (administrator")


@case("invite-again")
def invitation(exchange):
    invited = invitations.invite(exchange.administrator, "new", "a@exchange.example", [Role.READER]).person
    form = open_form(exchange.administrator, f"/people/{invited.pk}/invite/", "Send the invitation")
    invitations.invite_again(exchange.administrator, invited, "b@exchange.example")
    return Sent(form, "Send the invitation", "a@exchange.example → b@exchange.example")


@case("describe")
def details(exchange):
    form = opened(exchange, draft := exchange.draft(), "details/", "Save")
    describe_amendment(exchange.editor, draft, effective=JUNE)
    return Sent(form, "Save", "Effective date: 4 May 2009 → 2 June 2009", {"title": "Mine"})


@case("submit")
def submitting(exchange):
    form = opened(exchange, draft := with_a_change(exchange), "", "Submit for review")
    return Sent(form, "Submit for review", retick(exchange, draft))


@case("before-submitting")
def submitting_after_the_preview(exchange):
    form = opened(exchange, draft := with_a_change(exchange), "before-submitting/", "Submit for review")
    return Sent(form, "Submit for review", retick(exchange, draft))


@case("discard")
def discarding(exchange):
    form = opened(exchange, draft := exchange.draft(), "discard/", "Discard")
    return Sent(form, "Discard", retick(exchange, draft))


@case("review")
def reviewing(exchange):
    draft = exchange.submit(with_a_change(exchange))
    form = open_form(exchange.approver, f"/amendments/{draft.reference}/review/", "Approve")
    told = retick(exchange, draft)
    exchange.submit(draft)
    return Sent(form, "Approve", told, {"reason": "Fine."})


@case("withdraw")
def withdrawing(exchange, page="withdraw/", **typed):
    form = opened(exchange, approved := exchange.enact(with_a_change(exchange)), page, "Propose")
    confirm(exchange.approver, propose(exchange.editor, approved, "Later.", JUNE))
    return Sent(form, "Propose", "Confirmed the postponement (approver", {"reason": "Mine.", **typed})


@case("postpone")
def postponing(exchange):
    return withdrawing(exchange, "postpone/", new_date=str(JULY))


@case("take-back")
def taking_back(exchange):
    return withdrawing(exchange, "take-back/")


@case("drop-change")
def dropping(exchange):
    form = opened(exchange, draft := with_a_change(exchange), f"changes/products/{ALVF}/", "Drop")
    return Sent(form, "Drop", retick(exchange, draft))


@case("change")
def commenting_on_a_dropped_change(exchange):
    form = opened(exchange, draft := with_a_change(exchange), f"changes/products/{ALVF}/", "Add comment")
    drop_changes(exchange.editor, draft, [(PRODUCT, ALVF)])
    return Sent(form, "Add comment", "Renamed → Allianz SE", {"text": "Why?"}, can_stand=False)


@case("resolve-conflict")
def resolving(exchange):
    draft = with_a_change(exchange)
    exchange.enact(exchange.change(exchange.draft(), PRODUCT, ALVF, name="Theirs"))
    form = opened(exchange, draft, f"changes/products/{ALVF}/resolve/", "Save the resolution")
    return Sent(form, "Save the resolution", retick(exchange, draft), {"name": "Mine"})


@case("edit-record")
def record(exchange):
    form = opened(exchange, draft := exchange.draft(), f"edit/products/{ALVF}/", "Save in the draft")
    return Sent(form, "Save in the draft", retick(exchange, draft), {"name": "Mine"})


@case("copy-product")
def copy_of_a_product(exchange):
    form = opened(exchange, draft := exchange.draft(), f"copy-product/{ALVF}/", "Save in the draft")
    return Sent(form, "Save in the draft", retick(exchange, draft), {"product_id": "MUVF", "name": "Mine"})


@case("edit-many")
def delisting(exchange):
    form = opened(exchange, draft := exchange.draft(), "edit/products/", str(PRODUCT.end_verb))
    return Sent(form, str(PRODUCT.end_verb), retick(exchange, draft), {"all": "on"}, can_stand=False)


@case("edit-many")
def bulk_edit_after_another_approval(exchange):
    ticking = opened(exchange, exchange.draft(), "edit/products/", "Change a field")
    form = form_on(ticking.send("Change a field", key=[ALVF, ABBF]), "Change them all")
    other = exchange.enact(exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05"))
    return Sent(form, "Change them all", f"0.01 → 0.05 ({other.reference}", {"field": "tick", "tick": "0.02"})


@case("edit-provision")
def provision_text(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    form = opened(exchange, draft, f"provisions/{key}/", "Done")
    exchange.change(draft, PROVISION, key, heading_en="Theirs")
    return Sent(form, "Save mine over theirs", "Subject → Theirs (editor", {"heading_en": "Mine"})


@case("rearrange")
def deleting_a_paragraph_that_has_moved(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    form = opened(exchange, draft, f"provisions/{key}/structure/", "Delete the paragraph")
    structure.insert_paragraph(exchange.editor, draft, key, None, {"en": "Now the first of them. " * 3})
    return Sent(form, "Delete the paragraph", "Now the first of them.", {"delete_paragraph-label": "2"})


@case("rearrange")
def deleting_a_provision_that_gained_another(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    form = opened(exchange, draft, f"provisions/{key}/structure/", "Delete it")
    below = {"document": "specifications", "parent": key, "level": "provision", "heading_en": "New"}
    structure.insert_provision(exchange.editor, draft, below)
    return Sent(form, "Delete it", "New: Drafted an addition (editor")


@case("rearrange")
def inserting_into_a_deleted_provision(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    form = opened(exchange, draft, f"provisions/{key}/structure/", "Insert a paragraph")
    structure.delete_provision(exchange.editor, draft, key)
    typed = {"insert_paragraph-en": "My words."}
    return Sent(form, "Insert a paragraph", "Drafted a removal (editor", typed, can_stand=False)


@case("insert-provision")
def inserting_after_a_renumbered_provision(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    form = opened(exchange, draft, f"text/specifications/insert/?after={key}", "Insert and write its text")
    structure.renumber_provision(exchange.editor, draft, key, "1.6.7")
    return Sent(form, "Insert and write its text", "Number: 1.6.1 → 1.6.7", {"heading_en": "Mine"})


@case("replace")
def replacing(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    form = opened(exchange, draft, "replace/?find=Subject&replacement=Scope", "Replace those ticked")
    exchange.change(draft, PROVISION, key, heading_en="The Subject")
    return Sent(form, "Replace those ticked", "Subject → The Subject (editor", can_stand=False)


@case("change-reason")
def own_reason(exchange):
    draft = with_a_change(exchange)
    form = opened(exchange, draft, f"changes/products/{ALVF}/", "Save the reason")
    give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "Theirs")
    return Sent(form, "Save the reason", "– → Theirs (editor", {"reason": "Mine"})


@case("change-reasons")
def own_reasons(exchange):
    form = opened(exchange, draft := with_a_change(exchange), "reasons/", "Save for those ticked")
    return Sent(form, "Save for those ticked", retick(exchange, draft), {"reason": "Mine", "all": "on"})


@case("provision-history")
def restoring(exchange):
    key = exchange.provision("1.6.1")
    draft = exchange.change(exchange.draft(), PROVISION, key, heading_en="Mine")
    form = opened(exchange, draft, f"provisions/{key}/history/", "Restore English")
    exchange.change(draft, PROVISION, key, heading_en="Theirs")
    return Sent(form, "Restore English", "Mine → Theirs (editor")


@case("table-preview")
def importing_prices(exchange):
    upload = receive(exchange.editor, "a.csv", b"code,day,price\nALV,2009-03-31,120\n", "prices", None, None)
    enter_price(exchange, 119)
    form = open_form(exchange.editor, upload.get_absolute_url(), "Import")
    enter_price(exchange, 121)
    return Sent(form, "Import", "Price: 119 → 121")


@case("table-preview")
def importing_products(exchange):
    draft, table = exchange.draft(), b"product_id,tick\nALVF,0.02\n"
    upload = receive(exchange.editor, "a.csv", table, PRODUCT.name, draft, None)
    form = open_form(exchange.editor, upload.get_absolute_url(), button := f"Import into {draft.reference}")
    return Sent(form, button, retick(exchange, draft))


@case("text-preview")
def importing_text(exchange):
    draft, text = exchange.draft(), b"1.6.1 Subject\n\nOther words.\n"
    upload = receive(exchange.editor, "a.txt", text, RULE_TEXT, draft, None, document="specifications")
    form = open_form(exchange.editor, upload.get_absolute_url(), button := f"Import into {draft.reference}")
    exchange.change(draft, PROVISION, exchange.provision("1.6.1"), heading_en="Theirs")
    return Sent(form, button, "Subject → Theirs")
