from amendments.circulars.covers import circular_of, save_cover
from amendments.drafting.comments import add_comment
from amendments.roles import Role, assign
from amendments.rulebook.declarations import PROVISION
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, JUNE, MAY, on
from tests.portal.submissions.pages import browser_of, form_on, open_form, words_of


def preview(user, draft):
    return browser_of(user).get(f"{draft.get_absolute_url()}before-submitting/")


def state_of(draft):
    draft.refresh_from_db()
    return draft.state


def test_it_names_all_that_would_block_with_its_place_and_still_submits(exchange):
    key, draft = exchange.provision("1.6.2"), exchange.draft(JUNE)
    exchange.change(draft, PRODUCT, ALVF, name="Ours")
    save_cover(exchange.editor, *circular_of(draft), summary={"en": "Allianz is renamed."})
    exchange.change(draft, PROVISION, key, body_en="Contracts run as number 1.6.9 says.")
    exchange.change(draft, PRODUCT, ABBF, name="Also ours")
    exchange.change(exchange.draft(JUNE, "Rival"), PRODUCT, ABBF, name="Theirs")
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Theirs"))
    add_comment(exchange.approver, draft, PRODUCT, ALVF, "Why this name?")
    wording = add_comment(exchange.approver, draft, PROVISION, key, "Clearer.")
    draft.comments.filter(pk=wording.pk).update(suggests=True, quote="run", suggestion="last")
    assign(exchange.approver, Role.APPROVER, Role.EDITOR)

    page = preview(exchange.approver, draft)
    found, url = page.context["readiness"], draft.get_absolute_url()
    assert [(each.subject, each.url) for each in found.blockers] == [
        ("Conflict", f"{url}conflicts/"),
        ("1.6.2 Term", f"{url}text/specifications/?at={key}#p-{key}"),
        ("Approvers", ""),
    ]
    assert found.warnings
    for words in ("Nobody is left", "cannot be published", "Rival changes the same place", "Why this name?"):
        assert words in words_of(page)
    assert "Open suggestion by approver: “last” instead of “run”." in words_of(page)
    form_on(page, "Submit anyway").send("Submit anyway")
    assert (state_of(draft), draft.acknowledgements.count()) == ("review", 0)
    assert preview(exchange.editor, draft)["Location"] == url


def test_the_button_leads_to_the_preview_only_if_that_has_something_to_say(exchange):
    clear = exchange.change(exchange.draft(), PRODUCT, ABBF, name="Renamed")
    open_form(exchange.editor, clear.get_absolute_url(), "Submit for review").send()
    assert state_of(clear) == "review"

    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, currency="USD")
    page = open_form(exchange.editor, draft.get_absolute_url(), "Submit for review").send()
    assert state_of(draft) == "draft" and "Its currency is USD" in words_of(page)
    button = "Acknowledge all and submit"
    form = form_on(page, button)
    exchange.change(draft, PRODUCT, ALVF, name="Meanwhile")
    again = form_on(form.send(button, remark="Intended."), button)
    assert (state_of(draft), draft.acknowledgements.count(), again["remark"]) == ("draft", 0, "Intended.")
    again.send()
    assert (state_of(draft), draft.acknowledgements.get().remark) == ("review", "Intended.")


def test_a_bare_post_submits_whatever_would_block(exchange, browse):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, currency="USD")
    answer = browse(exchange.editor).post(f"{draft.get_absolute_url()}submit/")
    assert state_of(draft) == "review" and answer["Location"].endswith("/checks/")


def test_what_cannot_be_submitted_has_no_button(exchange, settings):
    settings.PORTAL_APPROVALS, draft = 2, exchange.draft(MAY)
    with on(JUNE):
        words = words_of(preview(exchange.editor, draft))
    for said in ("changes nothing yet", "date is in the past", "needs 2 approvals, and only 1 person"):
        assert said in words
    assert "Submit" not in words
