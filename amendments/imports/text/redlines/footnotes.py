"""An excerpt may count its footnotes anew. Here they get the labels that they have in force."""

from collections.abc import Mapping, Sequence
from itertools import count

from amendments.imports.text.redlines.in_force import InForce
from amendments.imports.text.redlines.stretches import Stretch
from amendments.redline import Paragraph
from amendments.redline.alignment import pair_up

Notes = Mapping[str, Paragraph]


def labels_in_force(stretches: Sequence[Stretch], starts: Sequence[int], text: InForce) -> dict[str, str]:
    """For each mark of the text before, the label of the mark at its place."""
    labels: dict[str, str] = {}
    for stretch, start in zip(stretches, starts, strict=True):
        keyed = [letter for word in stretch.before for letter in word.letters if letter.key]
        for place, letter in enumerate(keyed, start):
            if letter.run.note:
                labels.setdefault(letter.text, text.letters[text.at[place]].text)
    return labels


def labels_after(before: Notes, after: Notes, in_force: Mapping[str, str], stored: Notes) -> dict[str, str]:
    """The labels that the footnotes of the text after get, where the file's own cannot hold."""
    hidden = stored.keys() - {in_force.get(label, label) for label in before}
    if all(own == label for own, label in in_force.items()) and hidden.isdisjoint(after):
        return {}
    old, new = list(before), list(after)
    labels = {}
    for i, j in pair_up(_words(before), _words(after), lone=True):
        labels[new[j]] = in_force.get(old[i], old[i])
    taken = {*stored, *labels.values()}
    for label in new:
        if label not in labels:
            free = (each for each in map(str, count(1)) if each not in taken)
            labels[label] = next(free) if label in taken else label
            taken.add(labels[label])
    return dict(in_force) | labels


def _words(notes: Notes) -> list[str]:
    return ["".join(run.text for run in note.runs) for note in notes.values()]
