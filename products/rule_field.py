"""A field that holds a rule for one of a contract's days: the model field, its input and its widget."""

from functools import cache
from typing import TYPE_CHECKING, Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import translation
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from products.rules.expiry_rules import RELEASED_KEYS, as_rule, parse
from products.rules.figures import RuleError
from products.rules.terms import OwnTerms, Terms

if TYPE_CHECKING:
    from products.attributes import Attribute, Values
    from products.snapshot import Snapshot

    _Text = models.TextField[str, str]
else:
    _Text = models.TextField

# The fields of a form that bear on the dates. A new family's page holds its terms too.
DECIDING = (
    *("code", "family", "group", "product_id", "max_term", "calendars", "expiry_rule", "first_contract"),
    *dict.fromkeys((*OwnTerms._fields, *Terms._fields)),
)


class ReleasedRule(models.TextChoices):
    """What release 0.1.0 offered. Programs and files may still give these, by key or by label."""

    THIRD_FRIDAY = "third_friday", _("Third Friday")
    DAY_BEFORE = "day_before_third_friday", _("Day before the third Friday")
    BEFORE_OPTIONS = "before_next_option_expiry", _("Days before next month's option expiry")


def sentence_of(stored: str, days_before: int | None = None, language: str | None = None) -> str:
    """In the active language. What is no rule, such as a refused entry, is given back as it is."""
    try:
        return as_rule(stored, days_before).sentence(language or get_language())
    except RuleError:
        return stored


def days_before_for(values: "Values", snapshot: "Snapshot | None") -> int | None:
    """The number that completes the key `before_next_option_expiry`. A group's is its family's."""
    from products.kinds import kind_named  # which needs the fields

    if snapshot and "family" in values:
        values = snapshot.get(kind_named("family"), values["family"]) or {}
    return values.get("days_before")


def shown_beside(attribute: "Attribute", values: "Values") -> str:
    """One of a logged change's values. A rule that is a key takes its number of days from the others."""
    if isinstance(attribute.field, RuleField) and values.get("days_before"):
        return attribute.field.show_in(values)
    return attribute.show(values.get(attribute.name))


@cache
def _keys_by_label() -> dict[str, str]:
    keys = {key: key for key in ReleasedRule.values}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            for key, label in ReleasedRule.choices:
                keys[str(label).casefold()] = key
    return {_letters(label): key for label, key in keys.items()}


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold())).removesuffix("s")


class RuleBuilder(forms.Textarea):
    """The sentence as text, to which `static/portal/expiry_rules` adds drop-downs and the next dates."""

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(
            {"rows": 1, "spellcheck": "false", "data-deciding": " ".join(DECIDING), **(attrs or {})}
        )

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        return format_html("<rule-builder>{}</rule-builder>", super().render(name, value, attrs, renderer))


class RuleInput(forms.CharField):
    """Takes a sentence in any language, and gives the English one."""

    widget = RuleBuilder
    days_before: int | None = None  # of the record that the form shows

    def __init__(self, *, after_trading: bool = False, keeps_keys: bool = False, **kwargs: Any) -> None:
        self.after_trading, self.keeps_keys = after_trading, keeps_keys
        super().__init__(**kwargs)
        self.error_messages["required"] = _("Give a rule. None is assumed.")

    def prepare_value(self, value: Any) -> Any:
        return sentence_of(value, self.days_before) if isinstance(value, str) and value else value

    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        if not text:
            return ""
        if key := _keys_by_label().get(_letters(text)):
            if self.keeps_keys:
                return key
            if key != ReleasedRule.BEFORE_OPTIONS:  # which lacks its number of days here
                text = RELEASED_KEYS[key]
        try:
            rule = parse(text)
        except RuleError as error:
            raise ValidationError(str(error)) from None
        if rule.follows_last_trading_day and not self.after_trading:
            raise ValidationError(_("The last trading day cannot start at itself. Choose another start."))
        return rule.sentence()


class RuleField(_Text):
    """Holds the English sentence, and is shown in the reader's language.

    With `after_trading` the rule may start at the last trading day. With `keeps_keys` the field also holds
    the keys of `ReleasedRule`.
    """

    def __init__(
        self, *args: Any, after_trading: bool = False, keeps_keys: bool = False, **kwargs: Any
    ) -> None:
        self.after_trading, self.keeps_keys = after_trading, keeps_keys
        super().__init__(*args, **kwargs)

    def get_default(self) -> Any:
        """Django would give a placeholder for `db_default`, which a record's values cannot hold."""
        return self.default if self.has_default() else ""

    @property
    def flatchoices(self) -> list[Any]:
        """For the API's description of the field, in which release 0.1.0 listed them."""
        return ReleasedRule.choices if self.keeps_keys else []

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        about = {"data-model": self.model._meta.label_lower, "data-rule": self.name}
        return RuleInput(
            required=not self.blank,
            label=self.verbose_name,
            help_text=self.help_text,
            widget=RuleBuilder(about),
            after_trading=self.after_trading,
            keeps_keys=self.keeps_keys,
        )

    def show(self, value: str) -> str:
        if value == ReleasedRule.BEFORE_OPTIONS:  # only the whole record knows the number of days
            return str(ReleasedRule.BEFORE_OPTIONS.label)
        return sentence_of(value)

    def show_in(
        self, values: "Values", snapshot: "Snapshot | None" = None, language: str | None = None
    ) -> str:
        stored = values.get(self.name) or ""
        days_before = days_before_for(values, snapshot) if stored == ReleasedRule.BEFORE_OPTIONS else None
        return stored and sentence_of(stored, days_before, language)


def last_trading_rule(**options: Any) -> RuleField:
    """Empty means as the level above."""
    return RuleField(_("last trading day"), **{"blank": True, **options})


def final_settlement_rule(**options: Any) -> RuleField:
    return RuleField(_("final settlement day"), after_trading=True, blank=True, db_default="", **options)


def first_notice_rule(**options: Any) -> RuleField:
    return RuleField(_("first notice day"), after_trading=True, blank=True, db_default="", **options)
