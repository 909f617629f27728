import pytest

from amendments.errors import Overtaken
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.replacing import Search, find_hits, replace_hits
from amendments.timeline.standing import standing
from tests.exchange import MAY, in_force


def test_changing_one_language_marks_the_other_until_it_is_edited(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.2")
    for typed, awaited in (
        ({"body_en": "New."}, ["de"]),
        ({"body_de": "Neu."}, []),
        ({"heading_de": "Dauer"}, ["en"]),
    ):
        exchange.change(draft, PROVISION, key, **typed)
        assert draft.changes.get().new["outstanding"] == awaited


def test_a_third_language_is_a_setting(exchange, settings):
    settings.PORTAL_LANGUAGES = ["en", "de", "fr"]
    key = exchange.provision("1.6.2")
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, heading_fr="Durée"))
    provision = in_force(PROVISION, key, MAY)
    assert (provision["heading_fr"], provision["heading_de"]) == ("Durée", "Laufzeit")


def test_only_the_chosen_hits_are_replaced(exchange):
    draft, search = exchange.draft(), Search("day")
    hits = find_hits(standing(draft).after, search)
    assert [hit.title[:5] for hit in hits] == ["1.6.2", "1.6.3", "1.6.3"], "neither “Friday” nor “Day”"
    replace_hits(exchange.editor, draft, search, r"exchange day \1", [hits[2].id])
    new = draft.changes.get().new
    assert new["body_en"].startswith(
        "(1) Trading ends on the day named in paragraph 2.\n(2) That exchange day \\1 is"
    )
    assert new["outstanding"] == ["de"]


def test_a_number_is_no_hit_inside_a_longer_one(exchange):
    after = standing(exchange.draft()).after
    assert [len(find_hits(after, Search(find))) for find in ("1.6", "6.3", "1.6.3", ".*")] == [0, 0, 2, 0]


def test_hits_from_a_stale_page_replace_nothing(exchange):
    draft, search = exchange.draft(), Search("day")
    chosen = [hit.id for hit in find_hits(standing(draft).after, search)]
    exchange.change(draft, PROVISION, exchange.provision("1.6.2"), body_en="Another day.")
    with pytest.raises(Overtaken):
        replace_hits(exchange.editor, draft, search, "date", chosen)
    assert draft.changes.count() == 1
