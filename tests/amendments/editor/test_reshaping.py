"""Paragraphs are typed, divided, joined, moved and deleted at random, and the offer is taken now and then."""

import os
import random
import re

import pytest

from amendments.checks.running import check_draft
from amendments.editor.showing import opening
from amendments.rulebook.cross_references.offer import update_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.reading import provision_in
from amendments.timeline.standing import standing
from tests.amendments.editor.tabs import Tab, paragraph

TRANSLATED = {
    "Special distributions lower the price of every contract.": "Sonderausschüttungen senken den Preis.",
    "Rights issues are valued on the last day with the right.": "Bezugsrechte werden bewertet.",
    "Bonus shares raise the size in the same proportion.": "Gratisaktien erhöhen die Größe.",
    "All orders and quotes lapse after the close of trading.": "Aufträge und Quotes erlöschen.",
}
CITED = list(TRANSLATED)[1]
TYPED = [
    "Spin-offs count as well.",
    "The board gives notice by circular on the day before.",
    "No fee is due.",
]


def words(node):
    return node["content"][0]["text"] if node["content"] else ""


def reword(node, text):
    node["content"] = [{"type": "text", "text": text}] if text else []


def reshape(nodes, chance):
    """One step, with the ids as the editor leaves them."""
    index = chance.randrange(1, len(nodes))
    node, step = (
        nodes[index],
        chance.choice(["type", "type", "split", "split", "join", "untype", "move", "delete"]),
    )
    unused = [each for each in TYPED if each not in str(nodes)]
    if step == "type" and unused:
        typed = chance.choice(unused)
        reword(node, chance.choice([typed + words(node), words(node) + typed]))
    elif step == "split" and (sentences := re.findall(r"[^.]+\.", words(node)))[1:]:
        cut = chance.randrange(1, len(sentences))
        reword(node, "".join(sentences[:cut]))
        nodes.insert(index + 1, paragraph("".join(sentences[cut:])))
    elif step == "join" and index > 1:
        reword(nodes[index - 1], words(nodes[index - 1]) + words(nodes.pop(index)))
    elif step == "untype" and words(node) not in TYPED:
        reword(node, re.sub("|".join(TYPED), "", words(node)) or TYPED[0])
    elif step == "move":
        nodes.insert(chance.randrange(1, len(nodes)), nodes.pop(index))
    elif step == "delete" and len(nodes) > 3 and chance.random() < 0.4:
        del nodes[index]
    for number, each in enumerate(nodes[1:], 1):
        each["attrs"]["label"] = f"({number})"


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", "6"))))
def test_no_translation_is_lost_and_no_reference_goes_astray_unflagged(exchange, seed):
    key, citing, chance = exchange.provision("1.6.3"), exchange.provision("1.6.2"), random.Random(seed)
    texts = {}
    for name, lines in (("body_en", TRANSLATED), ("body_de", TRANSLATED.values())):
        texts[name] = "\n".join(f"({number}) {line}" for number, line in enumerate(lines, 1))
    first = exchange.change(exchange.draft(), PROVISION, citing, body_en="Term.", body_de="Laufzeit.")
    exchange.enact(exchange.change(first, PROVISION, key, **texts))
    cites = {"body_en": "See number 1.6.3 paragraph 2.", "body_de": "Siehe Ziffer 1.6.3 Absatz 2."}
    exchange.enact(exchange.change(exchange.draft(), PROVISION, citing, **cites))
    draft = exchange.draft()
    tab, story = Tab(exchange.editor, draft, key), []
    for _round in range(3):
        for _step in range(chance.randrange(1, 9)):
            reshape(tab.nodes, chance)
            if chance.random() < 0.7:
                story.append(tab.save()["wording"]["body"])
        story += [tab.save()["wording"]["body"], "F9"]
        update_references(exchange.editor, draft)
        comparison = standing(draft)
        tab.serial += 1
        tab.take_up(opening(comparison, provision_in(comparison, key), "en"))
        told = "\n\n".join(dict.fromkeys(story))
        for english, german in TRANSLATED.items():
            assert english not in tab.body or german in tab.stored["body_de"], told
        (number,) = re.findall(r"paragraph (\d+)", comparison.after.get(PROVISION, citing)["body_en"])
        is_flagged = any(each.key == citing and each.check != "languages" for each in check_draft(comparison))
        assert is_flagged or CITED in "".join(tab.body.split("\n")[int(number) - 1 :][:1]), told
