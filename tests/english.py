"""Finding English in a German paper."""

import gettext
import re
from functools import cache

from django.conf import settings
from lxml import html

_WORD = re.compile(r"[^\W\d_]{3,}")
_NO_WORDS = re.compile(r"%\(\w+\)\w|\{[^}]*\}|\S+@\S+|https?://\S+|\b[0-9a-f]{64}\b")


def _words(text):
    return {word.lower() for word in _WORD.findall(_NO_WORDS.sub(" ", text)) if not word.isupper()}


@cache
def _only_english():
    """The words of the interface that are far rarer in its German. That quotes a few, in its examples."""
    catalogue = gettext.translation("django", settings.LOCALE_PATHS[0], ["de"])._catalog
    english, german = {}, {}
    for key, translated in catalogue.items():
        original = key if isinstance(key, str) else key[0]
        for counts, text in ((english, original.rpartition("\x04")[2]), (german, translated)):
            for word in _words(text):
                counts[word] = counts.get(word, 0) + 1
    return {word for word, count in english.items() if count > 8 * german.get(word, 0)}


def english_in(page):
    return _words(" ".join(html.fromstring(page).xpath("//text()[not(ancestor::style)]"))) & _only_english()
