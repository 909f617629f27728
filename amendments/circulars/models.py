from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from amendments.circulars import numbers, store
from amendments.circulars.cover_text import as_words
from amendments.errors import Refusal
from amendments.models import Amendment, Motion, State
from amendments.redline import formats
from products import clock, fields
from products.constraints import one_of
from products.languages import languages, reading_language


class Category(models.TextChoices):
    CLEARING_MEMBER = "clearing_member", _("Clearing members")
    TRADING_MEMBER = "trading_member", _("Trading members")
    VENDOR = "vendor", _("Vendors")


def all_categories() -> list[str]:
    return list(Category.values)


class Letterhead(models.Model):
    """The exchange's letterhead, a single row. New circulars copy its contact, authoriser and signatories."""

    name = models.CharField(_("name of the exchange"), max_length=120)
    place = models.CharField(_("place"), max_length=120)
    logo = models.BinaryField(default=bytes)  # a PNG that the portal wrote itself, whatever was uploaded
    contact = models.CharField(_("contact"), max_length=200, blank=True)
    authoriser = models.CharField(_("authorised by"), max_length=200, blank=True)
    signatories = models.TextField(_("signatories"), blank=True, help_text=_("One to a line."))
    translations = models.JSONField(
        _("translations"), default=dict, db_default={}
    )  # see `circulars.glossary`

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Letterhead":
        return cls.objects.first() or cls()


class Series(models.TextChoices):
    GENERAL = "", _("Circular")
    CORPORATE_ACTION = "CA", _("Corporate action notice")


class Counter(models.Model):
    """The last number used in a series and year, on paper or here."""

    series = models.CharField(max_length=4, choices=Series, blank=True)
    year = models.PositiveSmallIntegerField()
    last = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["series", "year"], name="one_counter"),
            one_of("series", Series.values),
        ]

    def __str__(self) -> str:
        return f"{self.series} {self.last:03}/{self.year % 100:02}".strip()

    @classmethod
    def following(cls, series: str, year: int) -> "Counter":
        """The next number, after those of past circulars too. It is used up only if this is saved."""
        counter = cls.objects.filter(series=series, year=year).first() or cls(series=series, year=year)
        past = Circular.objects.numbered().exclude(sent_as="").values_list("sent_as", "sent_on")
        taken = set()
        for number, day in past:
            taken.add(numbers.identity_of(number))
            if day and day.year == year:
                counter.last = max(counter.last, numbers.count_in(number, series, year))
        counter.last += 1
        while numbers.identity_of(str(counter)) in taken:
            counter.last += 1
        return counter


class CircularQuerySet(models.QuerySet["Circular"]):
    def published(self) -> Self:
        return self.filter(published_at__isnull=False)

    def numbered(self) -> Self:
        """Those published, and the past ones that are still to be recorded."""
        alive = Q(amendments__state__in=[State.DRAFT, State.REVIEW, State.APPROVED])
        return self.filter(Q(published_at__isnull=False) | (alive & ~Q(sent_as=""))).distinct()


class Circular(models.Model):
    """A circular's cover. An empty title or summary is derived from its amendments until it is published."""

    amendments = models.ManyToManyField(
        Amendment, related_name="circulars", blank=True, verbose_name=_("amendments that it carries")
    )
    motion = models.ForeignKey(Motion, models.PROTECT, null=True, related_name="circulars")  # for its notice
    # The circular without an amendment that this one corrects or, with `withdraws`, takes back.
    concerns = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    withdraws = models.BooleanField(default=False)
    series = models.CharField(_("series"), max_length=4, choices=Series, blank=True)
    title = fields.TranslatedField(_("title"), blank=True)
    summary = fields.TranslatedField(_("summary"), blank=True, multiline=True)
    body = fields.TranslatedField(_("text"), blank=True, multiline=True)
    recipients = models.JSONField(default=all_categories)
    authoriser = models.CharField(_("authorised by"), max_length=200, blank=True)
    contact = models.CharField(_("contact"), max_length=200, blank=True)
    signatories = models.TextField(
        _("signatories"), blank=True, help_text=_("One to a line, for the German form.")
    )
    high_priority = models.BooleanField(_("high priority"), default=False)
    action_required = models.BooleanField(_("action required"), default=False)
    whole_tables = models.BooleanField(_("print changed annexes whole"), default=False)
    # See `circulars.enclosures`. At publishing, each also becomes a `FrozenFile`.
    enclosures = models.JSONField(_("attached files"), default=list, db_default=[])
    translations = models.JSONField(
        _("translations"), default=dict, db_default={}
    )  # see `circulars.glossary`
    related = models.ManyToManyField(
        "self", symmetrical=False, related_name="named_by", blank=True, verbose_name=_("related circulars")
    )
    markup = models.PositiveSmallIntegerField(default=formats.CURRENT)  # earlier only if published so
    basis = models.JSONField(default=dict)  # see `circulars.basis`; empty where it is not known
    created_at = models.DateTimeField(default=clock.now)

    # A past circular was sent before the portal knew of it: see `circulars.past`.
    sent_as = models.CharField(_("number"), max_length=numbers.LONGEST, blank=True, default="", db_default="")
    sent_on = models.DateField(_("sent on"), null=True, default=None, db_default=None)
    originals = models.JSONField(_("originals"), default=dict, db_default={})  # by language

    number = models.CharField(max_length=numbers.LONGEST, blank=True)  # "024/10"
    date = models.DateField(null=True)
    seals = models.JSONField(default=list)  # as printed, or as they were when a past one was recorded
    published_at = models.DateTimeField(null=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    objects = CircularQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["number"], condition=~Q(number=""), name="one_per_number"),
            one_of("series", Series.values),
        ]

    def __str__(self) -> str:
        return f"{self.number or self.sent_as} {self.text('title')}".strip()

    def get_absolute_url(self) -> str:
        return reverse("circular", args=[self.pk])

    def reread(self) -> None:
        try:
            self.refresh_from_db()
        except Circular.DoesNotExist:
            raise Refusal(gettext("This circular has been deleted.")) from None

    @property
    def slug(self) -> str:
        return numbers.slug_of(self.number)

    @property
    def is_past(self) -> bool:
        return bool(self.sent_as)

    @property
    def main_file(self) -> "FrozenFile":
        """The PDF, or a past circular's original, in the reader's language if it has that."""
        return self.original() if self.is_past else self.file("pdf")

    @property
    def related_circulars(self) -> list["Circular"]:
        """Those that its cover names, in the order in which they were sent."""
        return sorted(self.related.all(), key=lambda each: (each.date, each.pk)) if self.pk else []

    def take_letterhead(self) -> None:
        head = Letterhead.current()
        self.contact, self.authoriser, self.signatories = head.contact, head.authoriser, head.signatories

    @property
    def is_withdrawal(self) -> bool:
        return self.withdraws or bool(self.motion and self.motion.aim == Motion.Aim.WITHDRAW)

    @property
    def overtaking_words(self) -> str:
        """What stands before the link to this notice, on the circular that it overtakes."""
        return gettext("Withdrawn by") if self.withdraws else gettext("Overtaken by")

    @property
    def heading(self) -> str:
        return self.text("title")

    @property
    def abstract(self) -> str:
        return as_words(self.text("summary") or self.text("body"))

    def text(self, field: str, language: str | None = None) -> str:
        texts = getattr(self, field)
        text = str(texts.get(reading_language(language)) or texts.get(languages()[0]) or "")
        return formats.upgraded(text) if self.markup == formats.FIRST and field != "title" else text

    def file(self, ending: str, language: str | None = None) -> "FrozenFile":
        """The published file in this language, or else in the first language it was published in."""
        files = [each for each in self.files.all() if each.ending == ending]
        if not files:
            message = gettext("Circular %(number)s is kept only as it was sent: %(file)s.")
            raise Refusal(message % {"number": self.number, "file": self.original(language).name})
        return _in_language(files, language)

    def original(self, language: str | None = None) -> "FrozenFile":
        return _in_language(list(self.files.all()), language)


def _in_language(files: list["FrozenFile"], language: str | None) -> "FrozenFile":
    return next((each for each in files if each.language == reading_language(language)), files[0])


class CoverEdit(models.Model):
    """One saving of a cover, and the approver who has read it since."""

    circular = models.ForeignKey(Circular, models.CASCADE, related_name="edits")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)
    fields = models.JSONField()  # [old, new] as printed, by title_en, contact and so on
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.circular} by {self.author}"


class FrozenFile(models.Model):
    """The circular in one format or, with a `filename` and no ending, a file that is attached to it."""

    circular = models.ForeignKey(Circular, models.PROTECT, related_name="files")
    language = models.CharField(max_length=10, blank=True)
    ending = models.CharField(max_length=4)
    sha256 = models.CharField(max_length=64)
    filename = models.CharField(max_length=150, blank=True, default="", db_default="")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["circular", "language", "ending", "filename"], name="one_file_each"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        """As the log and an evidence pack have it."""
        if self.filename:
            return f"circular-{self.circular.slug}/{self.filename}"
        return self._named("circular")

    @property
    def download_name(self) -> str:
        """As its reader gets it, in the file's own language."""
        with translation.override(self.language or "en"):
            return self.filename or self._named(pgettext("in a file's name", "circular"))

    def _named(self, word: str) -> str:
        return "-".join(filter(None, (word, self.circular.slug, self.language))) + f".{self.ending}"

    @property
    def media_type(self) -> str:
        """Empty where its ending tells. Nobody vouches for what an attached file is."""
        return "application/octet-stream" if self.filename else ""

    @property
    def format_name(self) -> str:
        return "Word" if self.ending == "docx" else self.ending.upper()

    def read(self) -> bytes:
        return store.read(self.sha256)


class Rendering(models.Model):
    """Maps a digest of a paper's content to its file, so that an unchanged paper is not rendered twice."""

    content = models.CharField(max_length=64, primary_key=True)
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.content
