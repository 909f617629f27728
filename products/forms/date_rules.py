"""Forms of the records that hold rules for a contract's days: family, group and product."""

from collections.abc import Mapping
from copy import copy
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from products.attributes import Values
from products.forms.record import RecordForm
from products.kinds import Kind, kind_named
from products.rule_field import ReleasedRule, RuleInput, days_before_for
from products.rules.expiry_rules import RELEASED_KEYS, as_rule
from products.snapshot import Snapshot

RULE_FIELDS = ("expiry_rule", "final_settlement_rule", "first_notice_rule")


def levels_above(snapshot: Snapshot, values: Values) -> list[tuple[str, Values]]:
    """The group and the family that a record names, nearest first, each with the name of its kind."""
    levels = []
    for name in ("group", "family"):
        if above := snapshot.records(kind_named(name)).get(values.get(name) or ""):
            levels.append((name, above))
    return levels


class DateRulesForm(RecordForm):
    def __init__(
        self,
        data: Mapping[str, Any] | None = None,
        *,
        kind: Kind,
        snapshot: Snapshot,
        current: Values | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(data, kind=kind, snapshot=snapshot, current=current, **kwargs)
        if not self.current:
            given = kwargs.get("initial") or {}
            # The model's default is for programs. People and files must choose.
            self.initial = {**self.initial, "expiry_rule": given.get("expiry_rule", "")}
            return
        for name in RULE_FIELDS:
            field = self.fields[name]
            assert isinstance(field, RuleInput)
            if field.keeps_keys:
                field.days_before = days_before_for(self.current, self.snapshot)
            # The page may lack the record's other fields, as a conflict's does.
            field.widget = copy(field.widget)
            field.widget.attrs = field.widget.attrs | {"data-key": self.kind.key_for(self.current)}

    def clean(self) -> None:
        if "expiry_rule" in self.cleaned_data:
            self.keep_released_key()
        super().clean()
        if not self.errors and any(self.cleaned_data[name] for name in RULE_FIELDS):
            self._check_periods()

    def keep_released_key(self) -> None:
        """A key is shown as its sentence. That sentence, sent back, is no change."""
        typed, current = self.cleaned_data["expiry_rule"], self.current
        if not (typed and current) or typed in RELEASED_KEYS or current["expiry_rule"] not in RELEASED_KEYS:
            return
        if as_rule(typed) == as_rule(current["expiry_rule"], days_before_for(current, self.snapshot)):
            self.cleaned_data["expiry_rule"] = current["expiry_rule"]

    def _check_periods(self) -> None:
        """A weekly contract has no contract month for its settlement to start in."""
        own = dict(self.cleaned_data)
        levels = [own, *(above for _name, above in levels_above(self.snapshot, own))]
        periods = {}
        for name in RULE_FIELDS:
            stored = next((level[name] for level in levels if level[name]), "")
            periods[name] = stored and as_rule(stored).period
        names = {"month": _("monthly"), "week": _("weekly"), "day": _("daily")}
        trading = periods.pop("expiry_rule")
        for name, period in periods.items():
            if trading and period and period != trading:
                message = _(
                    "The rule for “%(field)s” is for %(period)s contracts, but these are %(trading)s. "
                    "Give one that starts at the last trading day."
                )
                words = {"field": self.fields[name].label, "period": names[period], "trading": names[trading]}
                self.add_error(name, message % words)


class FamilyForm(DateRulesForm):
    """`days_before` completes one key of release 0.1.0. Programs and files may give it; no page asks."""

    presumed = ("expiry_rule",)  # a program that leaves it out gets the default, and its draft a warning

    def visible_fields(self) -> list[forms.BoundField]:
        return [field for field in super().visible_fields() if field.name != "days_before"]

    def clean(self) -> None:
        if {"expiry_rule", "days_before"} <= self.cleaned_data.keys():
            self._settle_days_before()
        super().clean()

    def check(self, values: Values) -> None:
        if values["expiry_rule"] == ReleasedRule.BEFORE_OPTIONS and not values["days_before"]:
            message = _("This last trading day needs a number of days.")
            self.add_error("days_before" if self._gives_days_before() else "expiry_rule", message)

    def _gives_days_before(self) -> bool:
        return self.add_prefix("days_before") in self.data

    def _settle_days_before(self) -> None:
        cleaned, was = self.cleaned_data, (self.current or {}).get("days_before")
        if not self._gives_days_before():
            cleaned["days_before"] = was
        if cleaned["expiry_rule"] in RELEASED_KEYS:
            return
        rule, days = as_rule(cleaned["expiry_rule"]), cleaned["days_before"]
        is_as_before = self.current and rule == as_rule(self.current["expiry_rule"], was)
        if is_as_before and days in (was, None):
            cleaned["days_before"] = was
        elif self._a_group_counts_by_it():
            return
        elif days in (was, None) or rule == as_rule(ReleasedRule.BEFORE_OPTIONS, days):
            cleaned["days_before"] = None  # the sentence says it all
        else:
            self.add_error("days_before", _("Leave this empty, and give the days in the rule's sentence."))

    def _a_group_counts_by_it(self) -> bool:
        code = self.current["code"] if self.current else ""
        groups = self.snapshot.where(kind_named("group"), "family", [code]).values()
        return any(group["expiry_rule"] == ReleasedRule.BEFORE_OPTIONS for group in groups)
