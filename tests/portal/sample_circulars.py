"""The sample's circulars, imported again and read in German.

`test_sample_exchange` collects these tests, since each file of tests would load the sample for itself.
"""

import pytest

from amendments.circulars import store
from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of
from amendments.circulars.models import Circular
from amendments.circulars.papers.html import as_html
from amendments.circulars.papers.rendering import render
from amendments.circulars.untranslated import lacks_of
from amendments.models import Amendment
from tests.english import english_in
from tests.replaying import differences, replayed

# What an import cannot give, by the day of the amendment. In all else its records are the amendment's.
NOT_REPLAYED = {
    # The rule is stored by its short name and printed as a sentence, which is what arrives.
    "2010-01-11": {"family": ["expiry_rule"]},
    # A corporate action is neither text nor annex. Its table is listed as left out.
    **{day: {"corporate_action": ["a missing record"]} for day in ("2010-06-22", "2010-09-14", "2010-11-09")},
    # No circular prints the code of a new table or field, and "isin" is taken by the amendment itself.
    # Nor does it print that a value in a new sentence comes from the data. The provisions read the same.
    "2012-03-05": {
        "own_table": ["code", "key", "name_en"],
        "own_field": ["code", "key", "table"],
        "table.block-sizes": ["a missing record"],
        "table.minimum-block-trade-s": ["a further record"],
        "product": ["own_isin", "own_isin_2"],
        "provision": ["signs"],
    },
}

# German as well, or part of a name: Frankfurt am Main, SIX Swiss Exchange, The Swatch Group.
NAMES = {"bank", "future", "main", "exchange", "the", "group", "financial"}


@pytest.mark.parametrize("ending", ["pdf", "docx"])
def test_each_circular_imported_onto_the_day_before_gives_its_amendment(sample, ending):
    amendments = Amendment.objects.filter(circulars__in=Circular.objects.all()).approved().distinct()
    assert len(amendments) == 10
    for amendment in amendments:
        content = store.read(render(circular_paper(*circular_of(amendment), "en"), ending))
        preview, day = replayed(amendment, content), str(amendment.effective)
        assert (preview.problems, preview.source.remainder) == ([], []), day
        assert differences(amendment, preview) == NOT_REPLAYED.get(day, {}), day


def test_the_german_circulars_have_no_english(sample):
    for circular in Circular.objects.all():
        amendments = list(circular.amendments.all())
        paper = circular_paper(circular, amendments, "de")
        assert lacks_of(circular, amendments, paper) == [], circular
        assert english_in(as_html(paper)) <= NAMES, circular
