from dataclasses import fields
from decimal import Decimal, InvalidOperation
from typing import Any

from django.core.management.base import CommandError, CommandParser

from amendments.errors import Refusal
from portal.commands import PortalCommand
from products.rules.adjustments import INPUTS, Action, Outcome, Regime, Rules, treat
from products.rules.figures import RuleError

_FLAGS = ("late", "partial", "untradable")
_TERMS = [each.name for each in fields(Action) if "Decimal" in str(each.type) and each.name != "rate"]
_DECIMALS = [each.name for each in fields(Rules) if each.name.endswith("_decimals")]


def figure(text: str) -> Decimal:
    try:
        value = Decimal(text)
        if value.is_finite() and abs(value.adjusted()) < 20:
            return value
    except InvalidOperation:
        pass
    raise CommandError(f"“{text}” is not a number. Write it as 25.10.")


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")


class Command(PortalCommand):
    help = "Work out an adjustment. Reads and writes nothing."
    needs_portal = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "type", choices=[name for name in INPUTS if name not in ("new_expiry", "rescission")]
        )
        for name in (
            "close",
            "other_close",
            *_TERMS,
            "most_cash",
            "dividend_threshold",
            "takeover_threshold",
        ):
            parser.add_argument(_option(name), type=figure)
        for name in _FLAGS:
            parser.add_argument(_option(name), action="store_true")
        for name in _DECIMALS:
            parser.add_argument(_option(name), type=int, choices=range(13), metavar="N")
        parser.add_argument("--regime", choices=[regime.value for regime in Regime])
        for name in ("size", "strike", "settlement", "lepo_strike"):
            parser.add_argument(_option(name), type=figure, action="append", default=[])
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        terms = {
            name: options[name]
            for name in (*_TERMS, *_FLAGS)
            if options[name] is not None and options[name] is not False
        }
        if stray := sorted(terms.keys() - INPUTS[options["type"]]):
            raise Refusal(f"{options['type']} takes no {_option(stray[0])}.")
        terms.setdefault("other_price", options["other_close"])
        rules = Rules(
            **{each.name: options[each.name] for each in fields(Rules) if options[each.name] is not None}
        )
        try:
            found = treat(
                Action(options["type"], **terms),
                rules,
                lambda: options["close"],
                lambda: options["other_close"],
            )
            if found.outcome == Outcome.END:
                raise Refusal(f"There is no R. {found.steps[-1].name}. {found.steps[-1].working}")
            sizes = [(old, found.size(old)) for old in options["size"]]
            strikes = [(old, found.strike(old)) for old in options["strike"]]
            strikes += [(old, found.strike(old, low_exercise_price=True)) for old in options["lepo_strike"]]
            settlements = [(old, found.price(old)) for old in options["settlement"]]
        except RuleError as error:
            field = {"other_price": "other_close"}.get(error.field, error.field)
            raise Refusal(str(error).replace(f"“{error.field}”", _option(field))) from None
        pairs = {"sizes": sizes, "strikes": strikes, "settlements": settlements}
        if options["json"]:
            result: dict[str, Any] = {"r": f"{found.r:.{rules.r_decimals}f}"}
            for name, each in pairs.items():
                result[name] = [f"{new:f}" for _old, new in each]
            self.print_json(result)
            return
        for step in found.steps:
            self.stdout.write(": ".join(filter(None, step)))
        for name, each in pairs.items():
            for old, value in each:
                self.stdout.write(f"{name[:-1]} {old:f} → {value:f}")
