from typing import Any, Self

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from amendments.models.amendment import Amendment
from amendments.redline.wording import Span
from products import clock
from products.attributes import Values
from products.constraints import one_of
from products.kinds import Kind, kind_named
from products.latest_names import latest_title
from products.snapshot import Target


class Change(models.Model):
    """What an amendment does to one record. No `base` adds it, no `new` ends it."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="changes")
    kind_name = models.CharField(max_length=30)
    key = models.CharField(max_length=100)
    base = models.JSONField(null=True)  # the values it was drafted against
    new = models.JSONField(null=True)
    reason = models.TextField(blank=True, default="", db_default="")  # its own, beside the amendment's
    drafted_for = (
        models.DateField()
    )  # the effective date at its last edit: with `edited_at`, what its editor saw
    edited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    edited_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["amendment", "kind_name", "key"], name="one_change_per_record")
        ]
        indexes = [models.Index(fields=["kind_name", "key"], name="change_by_record")]

    def __str__(self) -> str:
        return latest_title(self.kind, self.kind.complete(self.new or self.base))

    def get_absolute_url(self) -> str:
        return reverse("change", args=[self.amendment.reference, self.kind, self.key])

    @classmethod
    def draft(
        cls, user: User, amendment: Amendment, target: Target, base: Values | None, new: Values | None
    ) -> "Change":
        return cls(
            amendment=amendment,
            kind_name=target[0].name,
            key=target[1],
            base=base,
            new=new,
            drafted_for=amendment.effective,
            edited_by=user,
        )

    @property
    def kind(self) -> Kind:
        return kind_named(self.kind_name)

    @property
    def target(self) -> Target:
        return self.kind, self.key


class CommentQuerySet(models.QuerySet["Comment"]):
    def open(self) -> Self:
        return self.filter(resolved_at=None)

    def with_people(self) -> Self:
        """Ready to be shown with their replies."""
        replies = models.Prefetch("replies", Reply.objects.select_related("author"))
        return self.select_related("author", "resolved_by").prefetch_related(replies)

    def declined_of(self, author: User) -> Self:
        """Their threads are closed, so a person would not come across them when reading again."""
        return self.filter(author=author, outcome=Comment.Outcome.DECLINED).select_related("author")

    def taken(self) -> Self:
        """The suggestions whose wording the last approval took."""
        return self.filter(taken=True).select_related("author", "resolved_by")


class Said(models.Model):
    """A comment or reply. Of one from a Word file, `author` is who imported it, and `at` is when."""

    # As the file gives them. Nobody has checked either.
    word_author = models.CharField(max_length=255, blank=True, default="", db_default="")
    word_at = models.DateTimeField(null=True, default=None, db_default=None)

    author: Any
    at: Any

    class Meta:
        abstract = True

    @property
    def speaker(self) -> str:
        if self.word_author:
            return str(_("%(name)s (in Word)") % {"name": self.word_author})
        return str(self.author)


class Comment(Said):
    """The start of a thread: on a whole record or, with a `field`, on words or a table row in its text.

    It names the record, so that it outlives a change that is dropped. Without a `key` it is on the
    amendment as a whole.
    """

    class Outcome(models.TextChoices):
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="comments")
    kind_name = models.CharField(max_length=30)
    key = models.CharField(max_length=100)
    subject = models.TextField()
    text = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)
    resolved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    resolved_at = models.DateTimeField(null=True)
    # When an imported file had it marked as done. It stays if the thread is reopened.
    done_in_word_at = models.DateTimeField(null=True, default=None, db_default=None)

    field = models.CharField(max_length=50, blank=True, default="", db_default="")  # such as "body_en"
    quote = models.TextField(blank=True, default="", db_default="")  # the words, as their author saw them
    on_row = models.BooleanField(default=False, db_default=False)
    struck = models.BooleanField(default=False, db_default=False)  # made on the text in force
    # The last text in which the words stood unchanged, and their place in its wording.
    basis = models.TextField(blank=True, default="", db_default="")
    start = models.PositiveIntegerField(default=0, db_default=0)
    end = models.PositiveIntegerField(default=0, db_default=0)

    suggests = models.BooleanField(default=False, db_default=False)
    suggestion = models.TextField(blank=True, default="", db_default="")  # plain words; none deletes
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True, default="", db_default="")
    taken = models.BooleanField(default=False, db_default=False)  # set by the approval, and under its seal

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["at", "pk"]
        constraints = [one_of("outcome", ["", "accepted", "declined"])]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        if not self.key:
            return reverse("amendment-activity", args=[self.amendment.reference])
        return reverse("change", args=[self.amendment.reference, self.kind, self.key])

    @property
    def kind(self) -> Kind:
        return kind_named(self.kind_name)

    @property
    def target(self) -> Target:
        return self.kind, self.key

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def language(self) -> str:
        attribute = self.field and self.kind.attributes.get(self.field)
        return attribute.language if attribute else ""

    @property
    def is_on_a_record(self) -> bool:
        """The others concern the whole amendment, and so come first beside the verdict."""
        return bool(self.key)

    @property
    def is_resolved_in_word(self) -> bool:
        return bool(self.resolved_at) and self.resolved_at == self.done_in_word_at

    @property
    def is_accepted(self) -> bool:
        return self.outcome == self.Outcome.ACCEPTED

    def credit(self) -> dict[str, Any]:
        """What the log and a seal say of wording that was taken."""
        return {
            "record": f"{self.kind_name}:{self.key}",
            "field": self.field,
            "words": self.quote,
            "wording": self.suggestion,
            "suggested_by": self.author.username,
            "accepted_by": self.resolved_by.username if self.resolved_by else "",
        }


class Reply(Said):
    comment = models.ForeignKey(Comment, models.PROTECT, related_name="replies")
    text = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return self.text
