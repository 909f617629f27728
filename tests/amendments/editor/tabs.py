"""A browser tab in a draft's text, as far as the server can tell."""

import json
import secrets
from copy import deepcopy

from django.test import Client
from django.urls import reverse

from amendments.editor.document import body_in, lines_in
from amendments.editor.showing import opening
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.reading import provision_in
from amendments.timeline.standing import standing


def with_ids(document):
    """Gives each line an id, as the browser does, and returns the line of each."""
    lines = {}
    for node in lines_in(body_in(document)):
        attrs = node.setdefault("attrs", {})
        attrs["id"] = secrets.token_hex(4)
        if "line" in attrs:
            lines[attrs["id"]] = attrs.pop("line")
    return lines


def paragraph(text, label="", level=1):
    attrs = {"id": secrets.token_hex(4), "level": level, "label": label}
    return {"type": "paragraph", "attrs": attrs, "content": [{"type": "text", "text": text}] if text else []}


class Tab:
    def __init__(self, user, draft, key, language="en"):
        self.user, self.draft, self.key, self.language = user, draft, key, language
        self.client, self.token, self.serial = Client(), secrets.token_hex(10), 0
        self.client.force_login(user)
        comparison = standing(draft)
        self.take_up(opening(comparison, provision_in(comparison, key), language))

    def take_up(self, shown):
        self.document = deepcopy(shown["document"])
        self.opened = shown["wording"] | {"lines": with_ids(self.document), "serial": self.serial}

    @property
    def nodes(self):
        return self.document["content"]

    def type(self, old, new):
        text = json.dumps(self.document, ensure_ascii=False)
        assert old in text
        self.document = json.loads(text.replace(old, new, 1))
        return self

    def prepared(self, **more):
        self.serial += 1
        own = {"sitting": self.token, "serial": self.serial, "user": self.user.pk, "language": self.language}
        return deepcopy(own | {"opened": self.opened, "document": self.document} | more)

    def send(self, save):
        url = reverse("save-wording", args=[self.draft.reference, self.key])
        return self.client.post(url, save, content_type="application/json").json()

    def save(self, **more):
        return self.send(self.prepared(**more))

    @property
    def stored(self):
        return standing(self.draft).after.get(PROVISION, self.key)

    @property
    def body(self):
        return self.stored[f"body_{self.language}"]
