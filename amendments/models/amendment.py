from typing import Self

from django.conf import settings
from django.contrib.auth.models import AnonymousUser, User
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from amendments.roles import INSIDERS, has_role
from products import clock
from products.constraints import one_of


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    REVIEW = "review", _("In review")
    APPROVED = "approved", _("Approved")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    DISCARDED = "discarded", _("Discarded")


OPEN = (State.DRAFT, State.REVIEW)
IN_FORCE = "in_force"  # not stored: an approved amendment is in force once its day has come


class AmendmentQuerySet(models.QuerySet["Amendment"]):
    def open(self) -> Self:
        return self.filter(state__in=OPEN)

    def approved(self) -> Self:
        return self.filter(state=State.APPROVED).order_by("effective", "sequence")

    def visible_to(self, user: User | AnonymousUser) -> Self:
        return self.all() if has_role(user, *INSIDERS) else self.filter(sequence__isnull=False)

    def with_status(self, status: str) -> Self:
        if status == IN_FORCE:
            return self.filter(state=State.APPROVED, effective__lte=clock.today())
        if status == State.APPROVED:
            return self.filter(state=State.APPROVED, effective__gt=clock.today())
        return self.filter(state=status)


class Amendment(models.Model):
    """The one act that changes the rulebook: a list of changes that take effect together."""

    reference = models.CharField(_("reference"), max_length=20, unique=True, editable=False)
    title = models.CharField(_("title"), max_length=200)
    reason = models.TextField(_("reason"))
    effective = models.DateField(_("effective date"), db_index=True)
    retroactive_reason = models.TextField(_("why it applies retroactively"), blank=True)
    corrects = models.ManyToManyField(
        "self", symmetrical=False, related_name="corrected_by", blank=True, verbose_name=_("corrects")
    )
    copied_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="copies")
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT.value, db_index=True)
    # Every edit counts it up, and a review holds only for the revision it was given on.
    revision = models.PositiveIntegerField(default=1)
    # Order of approval. Amendments with the same effective date apply in this order.
    sequence = models.PositiveIntegerField(null=True, unique=True)
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="edited_amendments")
    # Who is asked to review it, and by when. Neither is content: they are logged, but not sealed.
    reviewers = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="amendments_to_review")
    review_due = models.DateField(_("review due"), null=True, blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=clock.now)
    approved_at = models.DateTimeField(null=True)
    published_at = models.DateTimeField(null=True)  # when a circular first told the members

    objects = AmendmentQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["revision", "copied_from", "review_due"])

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=~Q(state=State.APPROVED) | Q(sequence__isnull=False), name="approved_in_sequence"
            ),
            one_of("state", State.values),
        ]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("amendment", args=[self.reference])

    def save_as(self, user: User, why: str) -> None:
        """Save with the person in the history, also outside a request."""
        self._history_user, self._change_reason, self._history_date = user, why, clock.now()
        self.save()

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def is_overdue(self) -> bool:
        return self.state == State.REVIEW and self.review_due is not None and self.review_due < clock.today()

    @property
    def is_pending(self) -> bool:
        """Approved for a day still to come, so that it can be postponed or withdrawn."""
        return self.state == State.APPROVED and self.effective > clock.today()

    @property
    def is_unpublished(self) -> bool:
        """Approved, but members do not know of it, so that it can be taken back to draft."""
        return self.state == State.APPROVED and self.published_at is None

    @property
    def is_abandoned(self) -> bool:
        return self.state in (State.WITHDRAWN, State.DISCARDED)

    @property
    def status(self) -> str:
        return IN_FORCE if self.state == State.APPROVED and not self.is_pending else str(self.state)

    @property
    def status_label(self) -> str:
        return gettext("In force") if self.status == IN_FORCE else str(State(self.state).label)
