"""The auditor's questions. Each form checks what was asked, and gives the answer."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.contrib.auth.models import User
from django.forms.models import ModelChoiceIterator
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from amendments.roles import Role
from amendments.web.dates import parse_date
from portal.audit import events
from portal.audit.answer import Answer
from portal.audit.in_force import in_force_answer
from portal.audit.provenance import provenance_answer
from products import clock
from products.folding import alphabetical
from products.inputs import EARLIEST, LATEST, DateInput, validate_day
from products.kinds import kind_named
from products.own.shaping import approved_kinds

_ALL = ("", _("All"))


class DayField(forms.CharField):
    widget = DateInput

    def clean(self, value: Any) -> date | None:
        text = super().clean(value)
        if not text:
            return None
        try:
            return parse_date(text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


def _kinds() -> list[tuple[str, str]]:
    in_order = sorted(approved_kinds(), key=lambda kind: alphabetical(kind.plural))
    return [(kind.name, kind.plural) for kind in in_order]


class _PeopleInOrder(ModelChoiceIterator):  # type: ignore[type-arg]
    def __iter__(self) -> Iterator[Any]:
        nobody, *people = super().__iter__()
        yield nobody
        yield from sorted(people, key=lambda choice: alphabetical(str(choice[1])))


class _PersonField(forms.ModelChoiceField):  # type: ignore[type-arg]
    iterator = _PeopleInOrder


def _person(**options: Any) -> "forms.ModelChoiceField[User]":
    return _PersonField(User.objects.all(), to_field_name="username", label=_("Person"), **options)


class Question(forms.Form):
    name: str  # in file names and jobs
    roles: tuple[Role, ...] = (Role.AUDITOR,)

    def answer(self) -> Answer:
        raise NotImplementedError


class LogQuestion(Question):
    name = "log"
    roles = (Role.AUDITOR, Role.ADMINISTRATOR)
    person = _person(required=False, empty_label=_("All"))
    object = forms.CharField(label=_("Object"), required=False, max_length=200)
    topic = forms.ChoiceField(
        label=_("Kind of event"), required=False, choices=lambda: [_ALL, *events.topics()]
    )
    kind = forms.ChoiceField(label=_("Kind of record"), required=False, choices=lambda: [_ALL, *_kinds()])
    first = DayField(label=_("First day"), required=False)
    last = DayField(label=_("Last day"), required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", gettext("The last day lies before the first."))

    def answer(self) -> Answer:
        facts = []
        for field in self:
            if not field.data:
                continue
            asked = dict(events.topics())[field.data] if field.name == "topic" else field.data
            facts.append((str(field.label), str(asked)))
        return events.log_answer(gettext("The log"), events.matching(**self.cleaned_data), facts)


class MonthQuestion(Question):
    name = "month"
    person = _person(empty_label=_("Choose a person"))
    month = forms.TypedChoiceField(
        label=_("Month"), choices=list(MONTHS.items()), coerce=int, initial=lambda: clock.today().month
    )
    year = forms.IntegerField(
        label=_("Year"), min_value=EARLIEST.year, max_value=LATEST.year, initial=lambda: clock.today().year
    )

    def answer(self) -> Answer:
        person, month, year = (self.cleaned_data[name] for name in ("person", "month", "year"))
        first = date(year, month, 1)
        found = events.matching(person=person, first=first, last=first + relativedelta(day=31))
        words = {"person": person, "month": MONTHS[month], "year": year}
        title = gettext("What %(person)s did in %(month)s %(year)s") % words
        return events.log_answer(title, found.reverse(), events.tally(found))


class InForceQuestion(Question):
    name = "in-force"
    kind = forms.ChoiceField(label=_("Kind of record"), choices=_kinds, initial="product")
    day = DayField(label=_("In force on"), initial=clock.today)
    known_at = forms.DateTimeField(
        label=_("As known at"),
        required=False,
        widget=forms.DateTimeInput(attrs={"type": "datetime-local", "step": 1}),
    )
    contains = forms.CharField(label=_("Contains"), required=False, max_length=200)
    differing = forms.BooleanField(label=_("Only what is known differently today"), required=False)

    def clean_known_at(self) -> datetime:
        known_at: datetime = self.cleaned_data["known_at"] or clock.now()
        validate_day(known_at.date())
        return known_at

    def answer(self) -> Answer:
        asked = self.cleaned_data
        return in_force_answer(**asked | {"kind": kind_named(asked["kind"])})


class RecordQuestion(Question):
    name = "record"
    kind = forms.ChoiceField(choices=_kinds)
    key = forms.CharField(strip=False)
    on = DayField(required=False)

    def answer(self) -> Answer:
        asked = self.cleaned_data
        return provenance_answer(kind_named(asked["kind"]), asked["key"], asked["on"] or clock.today())


QUESTIONS: dict[str, type[Question]] = {
    each.name: each for each in (LogQuestion, MonthQuestion, InForceQuestion, RecordQuestion)
}
