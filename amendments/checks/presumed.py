"""Warns where a program left out a value for which release 0.1.0 had a default."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place
from amendments.drafting.records import PRESUMED
from amendments.models import Event
from amendments.timeline.standing import Comparison
from products.declarations import FAMILY
from products.rule_field import ReleasedRule


def presumed_rules(comparison: Comparison) -> Iterator[Finding]:
    for key, each in comparison.of(FAMILY).items():
        if each.old or not (each.new and each.change) or each.new["expiry_rule"] != ReleasedRule.THIRD_FRIDAY:
            continue
        events = Event.objects.filter(amendment_id=each.change.amendment_id, kind_name=FAMILY.name, key=key)
        for event in events.order_by("-pk"):
            if event.action != "draft.added" and "expiry_rule" not in event.detail.get("fields", ()):
                continue
            if key in event.detail.get(PRESUMED, ()):
                message = _(
                    "It was added without a rule for its last trading day, so the third Friday is assumed. "
                    "Give its rule if that is wrong."
                )
                yield Place(FAMILY, key, each.new).warning("expiry-rule", message)
            break
