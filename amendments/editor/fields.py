"""Rule text in an ordinary form, such as a circular's cover: the editor stands in for its textarea."""

import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.html import json_script
from django.utils.safestring import SafeString, mark_safe

from amendments.editor.document import Node, body_in, document_of
from amendments.editor.shapes import Document, shaped
from amendments.editor.spelling import written
from amendments.errors import Refusal


class RuleTextArea(forms.Textarea):
    """Once its text is edited, the page also sends the editor's document, which then counts instead."""

    unstored = ""  # a document that was refused goes back to the page, so that nothing typed is lost

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        text = super().render(name, value, attrs, renderer)
        edited = forms.HiddenInput({"data-edited": True}).render(
            f"{name}_document", self.unstored, renderer=renderer
        )
        return mark_safe(text + edited + json_script(self.document(str(value or "").replace("\r\n", "\n"))))

    def document(self, text: str) -> Node:
        return document_of(text)

    def text(self, nodes: Sequence[Node], stored: str) -> str:
        return written(nodes, stored).text


def take_up_documents(form: forms.Form) -> dict[str, Refusal]:
    """Puts each edited document into its field's data as rule text. Returns those that cannot be stored."""
    refused = {}
    for name, field in form.fields.items():
        if isinstance(field.widget, RuleTextArea) and (sent := form.data.get(f"{name}_document")):
            stored = form.data.get(name, "").replace("\r\n", "\n")
            try:
                document = shaped(Document, _parsed(sent))
                form.data[name] = field.widget.text(body_in(document.nodes), stored)  # type: ignore[index]
            except Refusal as refusal:
                refused[name], field.widget.unstored = refusal, sent
    return refused


def _parsed(sent: str) -> Any:
    try:
        return json.loads(sent)
    except (ValueError, RecursionError):
        return None
