"""Stored subjects keep their keys, and are shown with names."""

from amendments.models import Change
from products.declarations import HOURS
from products.latest_names import readable_subject


def test_keys_in_stored_subjects_are_shown_as_names(exchange):
    assert readable_subject("share-futures:ALVF 2009-05-04") == "ALVF (Share futures) 2009-05-04"
    assert readable_subject("share-futures ≤ 2", "strike_band") == "Share futures ≤ 2"
    for typed in ("share-futures is my title", "Note:this", "17:30"):
        assert readable_subject(typed) == typed
    assert str(Change.objects.get(kind_name=HOURS.name)) == "Share futures"
