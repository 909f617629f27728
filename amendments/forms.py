from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from amendments.models import Amendment
from amendments.models.amendment import IN_FORCE, State
from amendments.roles import Role, holders
from products.inputs import DayInput, ReasonInput, TextInput
from products.kinds import Kind
from products.matching import matches

STATUSES = [
    (State.DRAFT.value, State.DRAFT.label),
    (State.REVIEW.value, State.REVIEW.label),
    (State.APPROVED.value, State.APPROVED.label),
    (IN_FORCE, _("In force")),
    (State.WITHDRAWN.value, State.WITHDRAWN.label),
    (State.DISCARDED.value, State.DISCARDED.label),
]


def _lines(rows: int) -> forms.Textarea:
    return forms.Textarea({"rows": rows})


class AmendmentForm(forms.Form):
    title = TextInput(label=_("Title"), max_length=200)
    reason = ReasonInput(
        label=_("Reason"),
        widget=_lines(3),
        help_text=_("Approvers and auditors read this, and all staff once it is approved."),
    )
    effective = DayInput(label=_("Effective date"), help_text=_("Today is allowed."))
    retroactive_reason = ReasonInput(
        label=_("Why it applies retroactively"),
        required=False,
        widget=_lines(2),
        help_text=_("Needed only for a date in the past."),
    )
    corrects = TextInput(
        label=_("Corrects"),
        required=False,
        help_text=_("References of approved amendments that this one puts right, such as A-2009-002."),
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def full_clean(self) -> None:
        for name in ("reason", "retroactive_reason"):
            self.fields[name].stored = self.initial.get(name, "")  # type: ignore[attr-defined]
        super().full_clean()

    def clean_corrects(self) -> list[Amendment]:
        references = set(self.cleaned_data["corrects"].upper().replace(",", " ").split())
        found = list(Amendment.objects.approved().filter(reference__in=references))
        if unknown := references - {each.reference for each in found}:
            raise forms.ValidationError(
                _("No approved amendment has the reference %(reference)s."),
                params={"reference": min(unknown)},
            )
        return found


class ReviewersForm(forms.Form):
    reviewers = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label=_("Reviewers"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Those you tick are asked, or else all approvers. Any approver may still decide."),
        error_messages={
            "invalid_choice": _(
                "Someone you ticked cannot approve it: they have edited it, or are no approver."
            )
        },
    )
    review_due = DayInput(label=_("Review due"), required=False)

    def __init__(self, data: Any, *, amendment: Amendment | None, without: User | None = None) -> None:
        super().__init__(data)
        able = holders(Role.APPROVER).order_by("username")
        if amendment:
            able = able.exclude(edited_amendments=amendment)
            self.initial = {"reviewers": list(amendment.reviewers.all()), "review_due": amendment.review_due}
        if without:
            able = able.exclude(pk=without.pk)
        self.fields["reviewers"].queryset = able  # type: ignore[attr-defined]


class OwnReasonForm(forms.Form):
    reason = ReasonInput(
        label=_("Own reason"),
        required=False,
        widget=_lines(3),
        help_text=_(
            "Approvers and auditors read it beside the change. Without one, the amendment's applies."
        ),
    )


class AmendmentFilter(forms.Form):
    q = TextInput(label=_("Title or reference"), required=False)
    status = forms.ChoiceField(label=_("State"), required=False, choices=[("", _("All")), *STATUSES])

    def narrowed(self, amendments: Any) -> Any:
        self.is_valid()
        if status := self.cleaned_data.get("status"):
            amendments = amendments.with_status(status)
        if text := self.cleaned_data.get("q"):
            amendments = amendments.filter(matches(amendments, text, "title", "reference"))
        return amendments


class ReviewForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    reason = ReasonInput(
        label=_("Remark"),
        required=False,
        widget=_lines(2),
        help_text=_("Needed if you return the amendment."),
    )


class AcknowledgingForm(forms.Form):
    remark = TextInput(label=_("Why they may stand (optional)"), required=False, max_length=500)


class MotionForm(forms.Form):
    new_date = DayInput(label=_("New effective date"))
    reason = ReasonInput(label=_("Reason"), widget=_lines(3))


class CommentForm(forms.Form):
    text = ReasonInput(label=_("Comment"), widget=_lines(2))


class BulkForm(forms.Form):
    field = forms.ChoiceField(label=_("Field"))

    def __init__(self, *args: Any, kind: Kind, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fixed = (*kind.key, *kind.unprinted, "days_before")  # a rule's sentence has that number
        self.fields["field"].choices = [  # type: ignore[attr-defined]
            (name, each.label)
            for name, each in kind.attributes.items()
            if name not in fixed and not each.is_prose
        ]


class CompareForm(forms.Form):
    first = DayInput(label=_("From"))
    second = DayInput(label=_("To"))
