"""The steps from an empty portal to the first circular."""

from dataclasses import dataclass, replace

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.translation import gettext as _

from amendments.circulars.models import Circular, Letterhead
from amendments.members.models import Contact
from amendments.models import Amendment, Change, State
from amendments.models.amendment import IN_FORCE, OPEN
from amendments.roles import Role, has_role, holders
from products.kinds import kind_named


@dataclass(frozen=True)
class Step:
    label: str
    hint: str
    role: Role
    url: str  # empty for someone without the role
    done: bool
    drafted: bool = False
    release: Amendment | None = None  # what this user can release from the list


def steps_for(user: User) -> list[Step]:
    """The steps of setting up, as this user sees them. Empty once the first circular is on its way."""
    if Circular.objects.exists() and Amendment.objects.exclude(published_at=None).exists():
        return []
    draft = Amendment.objects.open().filter(editors=user).last()

    def step(label: str, hint: str, role: Role, url: str, done: bool, drafted: bool = False) -> Step:
        return Step(label, hint, role, url if has_role(user, role) else "", done, drafted)

    def records(label: str, hint: str, name: str, upload: str = "") -> Step:
        kind = kind_named(name)
        url = reverse("draft-records", args=[draft.reference, kind]) if draft else reverse("start-amendment")
        if draft and name == "family":
            url = reverse("add-family", args=[draft.reference])
        if upload:
            url = f"{reverse('imports')}?table={upload}"
            if draft:
                url += f"&amendment={draft.reference}"
        drafted = Change.objects.filter(kind_name=name, amendment__state__in=OPEN).exists()
        return step(label, hint, Role.EDITOR, url, kind.model.objects.exists(), drafted)

    editors = set(holders(Role.EDITOR).values_list("pk", flat=True))
    approvers = set(holders(Role.APPROVER).values_list("pk", flat=True))
    staffed = bool(
        editors and approvers and len(editors | approvers) > 1 and holders(Role.PUBLISHER).exists()
    )
    approved = Amendment.objects.approved().order_by("effective", "sequence")
    submitted = Amendment.objects.filter(state=State.REVIEW).first()
    unpublished = approved.filter(published_at=None).first()
    circular_tab = reverse("circulars")
    if unpublished:
        circular_tab = reverse("amendment-circular", args=[unpublished.reference])
    releasing = step(
        _("Release the first rulebook"),
        _("If members know it already, it needs no circular. It can be released once it is in force."),
        Role.PUBLISHER,
        circular_tab,
        approved.exclude(published_at=None).exists(),
    )
    if releasing.url and not releasing.done and unpublished and unpublished.status == IN_FORCE:
        releasing = replace(releasing, release=unpublished)
    return [
        step(
            _("Invite colleagues"),
            _("You need an editor, another person as approver, and a publisher."),
            Role.ADMINISTRATOR,
            reverse("people"),
            staffed,
        ),
        step(
            _("Set the letterhead"),
            _("Name, place and logo, as circulars will show them."),
            Role.ADMINISTRATOR,
            reverse("letterhead"),
            Letterhead.objects.exists(),
        ),
        records(
            _("Enter the calendar"),
            _(
                "Start an amendment for the first rulebook, and add or import the holidays. "
                "Date it today, or on the day from which you want to replay past circulars."
            ),
            "holiday",
        ),
        records(
            _("Import the rule text"),
            _("From PDF, Word or plain text, into the same draft."),
            "provision",
            "text",
        ),
        records(
            _("Add the families"),
            _("One for each set of contract specifications, with its expiry rule, terms and hours."),
            "family",
        ),
        records(
            _("Import the groups"),
            _("Only if your products are grouped. Rows can be pasted from a spreadsheet."),
            "group",
            "group",
        ),
        records(
            _("Import the products"),
            _("From CSV or Excel. To print them in an annex, edit the annex and set “Shows the table”."),
            "product",
            "product",
        ),
        step(
            _("Approve the first amendment"),
            _("Its editor submits it, and another person approves it."),
            Role.APPROVER,
            reverse("review", args=[submitted.reference]) if submitted else reverse("amendments"),
            approved.exists(),
        ),
        releasing,
        step(
            _("Add the members"),
            _("Those who receive circulars by mail."),
            Role.PUBLISHER,
            reverse("members"),
            Contact.objects.exists(),
        ),
        step(
            _("Publish the first circular"),
            _("On the Circular tab of an approved amendment."),
            Role.PUBLISHER,
            circular_tab,
            Circular.objects.published().exists(),
        ),
    ]
