"""The amendable kinds of rule text."""

from django.utils.translation import gettext_lazy

from amendments.redline import formats
from amendments.rulebook import assumed
from amendments.rulebook.forms import ProvisionForm
from amendments.rulebook.levels import level_word as level_word
from amendments.rulebook.levels import provision_names, provision_title
from amendments.rulebook.models import Document, Provision
from amendments.rulebook.numbering import sort_key
from products.attributes import Values
from products.declarations import OF_FAMILY
from products.forms import RecordForm
from products.kinds import Found, Kind, Link, declare
from products.languages import text_in


def _in_todays_signs(provision: Values) -> Values:
    if provision["markup"] == formats.CURRENT:
        return provision
    texts = {name: formats.upgraded(text) for name, text in provision.items() if name.startswith("body_")}
    return provision | texts | {"markup": formats.CURRENT}


DOCUMENT = declare(
    Kind(
        name="document",
        slug="documents",
        model=Document,
        assumed=assumed.DOCUMENT,
        form=RecordForm,
        key=("code",),
        columns=("title", "mark"),
        title=lambda document: text_in(document, "title"),
        ordering=("mark", "code"),
    )
)

PROVISION = declare(
    Kind(
        name="provision",
        slug="provisions",
        model=Provision,
        assumed=assumed.PROVISION,
        form=ProvisionForm,
        key=(),
        columns=("number", "heading", "level", "document"),
        title=provision_title,
        titled_by="document",
        ordering=("document", "number"),
        printed_order=lambda provision: (
            provision["document"],
            sort_key(provision["level"], provision["number"]),
        ),
        links=(
            Link("document", "document", by_title=True),
            Link("parent", "provision", by_title=True),
            OF_FAMILY,
        ),
        unique=("document", "parent", "level", "number"),
        filters=("document", "level"),
        search=("number", "heading", "body"),
        found=Found(provision_names, ("heading",), facts=("document",), rank=10),
        unprinted=("outstanding", "markup"),
        upgraded=_in_todays_signs,
        end_verb=gettext_lazy("Delete"),
        editor="edit-provision",
        panel="rulebook/provision_panel.html",
    )
)
