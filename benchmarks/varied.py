"""Generated names and rule text, no two alike, so that a cache by text gains nothing from them."""

import random
import re
from collections import defaultdict

# Sentences of words alone. One with a number or a sign could cite what the grown rulebook lacks.
_PLAIN_SENTENCE = re.compile(r"[A-ZÄÖÜ][A-Za-zÄÖÜäöüß ,-]{40,}\.")
_CITING = re.compile(r"aragraph|Abs|letter|Buchst|Kapitel|Chapter|Annex|Part|Abschnitt|Ziffer|Number")
_SYLLABLES = [first + vowel for first in "bdfgklmnprstvz" for vowel in "aeiou"]
_TRADES = ("Bank", "Energy", "Foods", "Holding", "Industries", "Logistics", "Media", "Pharma", "Systems")
_LEGAL_FORMS = ("AG", "SE", "SA", "NV", "plc", "SpA", "Oyj")
_REFERENCE = {"en": "Number {} applies accordingly.", "de": "Ziffer {} gilt entsprechend."}


def company(chance):
    name = "".join(chance.choices(_SYLLABLES, k=chance.randint(3, 5))).capitalize()
    return f"{name} {chance.choice(_TRADES)} {chance.choice(_LEGAL_FORMS)}"


class Writer:
    """Writes in one language, letting each word be followed by one that follows it in the given texts."""

    def __init__(self, texts, language, seed):
        self.language, self.chance = language, random.Random(seed)
        self.following = defaultdict(list)
        for sentence in _PLAIN_SENTENCE.findall("\n".join(sorted(texts))):
            if not _CITING.search(sentence):
                words = sentence.split()
                for word, next_word in zip(["", *words], words, strict=False):
                    self.following[word].append(next_word)
        self.long_words = sorted(word for word in self.following if word.isalpha() and len(word) > 5)

    def sentence(self):
        words = [""]
        while not words[-1].endswith("."):
            words.append(self.chance.choice(self.following[words[-1]]))
        if not 12 <= len(words) <= 40:
            return self.sentence()
        return " ".join(words[1:])

    def heading(self):
        words = " ".join(self.chance.sample(self.long_words, self.chance.randint(2, 4)))
        return words[0].upper() + words[1:]

    def body(self, paragraphs, cited):
        """The last paragraph refers to the provision with the number `cited`, if there is one."""
        lines = [self.sentence() for _ in range(paragraphs)]
        if cited:
            lines[-1] += " " + _REFERENCE[self.language].format(cited)
        if paragraphs == 1:
            return lines[0]
        return "\n".join(f"({number}) {line}" for number, line in enumerate(lines, 1))

    def reworded(self, text):
        return f"{text} {self.sentence()}".strip()
