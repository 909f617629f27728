from amendments.checks.running import check_draft
from amendments.drafting.comments import add_comment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing


def test_a_change_in_the_other_language_and_an_open_comment(exchange, browse):
    key = exchange.provision("1.6.1")
    draft = exchange.submit(exchange.change(exchange.draft(), PROVISION, key, heading_de="Anders"))
    add_comment(exchange.approver, draft, PROVISION, key, "Why this word?")
    client, url = browse(exchange.approver), f"{draft.get_absolute_url()}review/"
    assert "Changed only in German, and not shown here: 1.6.1" in client.get(url).text
    assert "Why this word?" in client.get(url).text
    assert "not shown here" not in client.get(f"{url}?language=de").text


def test_a_heading_that_was_cleared(exchange):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.1"), heading_en="")
    assert "It has no heading in English." in [each.message for each in check_draft(standing(draft))]
