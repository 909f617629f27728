"""What the drop-downs of a rule's field ask for while it is filled in."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json, unreadable
from products.contract_fields import contract_name
from products.contracts.calendars import calendar_name
from products.contracts.rule_preview import RulePreview
from products.declarations import FAMILY, GROUP
from products.kinds import Kind, kinds
from products.rule_field import RuleField, sentence_of
from products.rules.calendar import WEEKEND
from products.rules.expiry_rules import Dated, DateRule, as_rule, clauses
from products.rules.expiry_rules.phrases import phrases_in
from products.rules.expiry_rules.reading import MOST_STEPS, UNCHOSEN, gap_names, read_clauses
from products.rules.figures import RuleError


@allow(Role.EDITOR)
@require_GET
@answers_json
def try_rule(request: Request, reference: str) -> Answer:
    """Reads the rule `text` and gives its next dates. The form's other fields come by their names."""
    snapshot = standing(amendment_for(request, reference)).after
    kind, field = _rule_field(request.GET.get("model", ""), request.GET.get("rule", ""))
    preview = RulePreview(snapshot, kind, request.GET.get("key", ""), request.GET.dict())
    text = request.GET.get("text", "").strip()
    answer: Answer = {"grammar": _grammar(preview, field), "clauses": [], "notes": [], "dates": []}
    try:
        if text:
            answer["clauses"] = None  # unless it can be read
            text = _with_keys_spelled_out(text, field, preview)
            answer["clauses"] = [clause._asdict() for clause in read_clauses(text)]
            answer |= _dates(preview, field, as_rule(field.formfield().clean(text)))
        else:
            answer["inherited"] = _inherited(preview, field)
    except RuleError as error:
        answer["problem"] = str(error)
    except ValidationError as error:
        answer["problem"] = " ".join(error.messages)
    return answer


def _rule_field(model: str, name: str) -> tuple[Kind, RuleField]:
    for kind in kinds():
        if kind.model._meta.label_lower == model and name in kind.attributes:
            field = kind.attributes[name].field
            if isinstance(field, RuleField):
                return kind, field
    raise unreadable()


def _with_keys_spelled_out(text: str, field: RuleField, preview: RulePreview) -> str:
    """Someone may type "Third Friday", which the field takes."""
    try:
        return sentence_of(field.formfield().clean(text), preview.days_before)
    except ValidationError:
        return text


def _inherited(preview: RulePreview, field: RuleField) -> str:
    if above := preview.inherited(field.name):
        words = {"title": above.kind.title(above.values), "rule": above.rule.sentence(get_language())}
        if above.kind == FAMILY:
            return _("As the family %(title)s: %(rule)s") % words
        if above.kind == GROUP:
            return _("As the group %(title)s: %(rule)s") % words
        return _("As the product %(title)s: %(rule)s") % words
    if preview.kind != FAMILY and not preview.product["family"]:
        return _("As its group or family.")
    without_any = {
        "final_settlement_rule": _("On the last trading day."),
        "first_notice_rule": _("No first notice day."),
    }
    return without_any.get(field.name, "")


def _dates(preview: RulePreview, field: RuleField, rule: DateRule) -> Answer:
    trading = preview.trading_rule() if field.after_trading else rule
    if trading is None and rule.follows_last_trading_day:
        return {"notes": [_("The dates will show once the last trading day has a rule.")]}
    trading = trading or rule
    if rule.period not in ("", trading.period):
        return {"problem": _("This start is for other contracts than the last trading day's.")}
    dates, notes = preview.next_dates(rule, trading), []
    if not dates:
        return {"problem": _("This rule gives no date in any of the contract months.")}
    if preview.terms and preview.terms.period != trading.period:
        notes.append(_("The terms are for other contracts than this rule. Change the contract months too."))
    if codes := preview.without_holidays(rule, [dated.day for _contract, dated in dates if dated]):
        message = _("No holidays are known for some of these dates in: %(calendars)s.")
        notes.append(message % {"calendars": _names(preview, codes)})
    calendars = _names(preview, preview.calendars.codes(preview.product))
    exceptions = preview.exceptions(field.name, rule, [contract for contract, _dated in dates])
    shown = []
    for contract, dated in dates:
        shown.append(_date(preview, contract, dated))
        if day := exceptions.get(contract):
            shown[-1]["moved"] = _("but set by hand to %(day)s") % {"day": date_format(day, _("D j M Y"))}
        elif contract in exceptions:
            shown[-1]["moved"] = _("but a rule from a contract on goes before this one")
    return {
        "caption": _("Next dates. Calendars: %(calendars)s") % {"calendars": calendars},
        "dates": shown,
        "notes": notes,
    }


def _names(preview: RulePreview, codes: list[str]) -> str:
    return ", ".join(calendar_name(preview.snapshot, code) for code in codes)


def _date(preview: RulePreview, contract: str, dated: Dated | None) -> dict[str, str]:
    shown = {"contract": contract_name(contract), "day": _("no such day"), "moved": ""}
    if dated:
        shown["day"] = date_format(dated.day, _("D j M Y"))
        if not preview.calendars.of(preview.product).is_open(dated.day):
            shown["moved"] = _("not a business day")
        elif dated.shifted_for == WEEKEND:
            shown["moved"] = _("moved by a weekend")
        elif dated.shifted_for:
            shown["moved"] = _("moved by %(holiday)s") % {"holiday": dated.shifted_for}
    return shown


def _grammar(preview: RulePreview, field: RuleField) -> dict[str, Any]:
    """The phrases in the reader's language, from which the page writes the sentence."""
    phrases, labels = phrases_in(get_language()), _labels()
    forms: dict[str, list[dict[str, str]]] = {}
    for part in ("starts", "conditions", "moves"):
        forms[part] = []
        for form, phrase in getattr(phrases, part).items():
            if form != clauses.LAST_TRADING_DAY or field.after_trading:
                forms[part].append({"form": form, "label": labels[form], "phrase": phrase})
    gaps = {}
    for gap, choices in phrases.gaps.items():
        spellings = 2 if gap == "unit" else 1  # with its plural
        options = [[value, *words[:spellings]] for value, words in choices.items()]
        gaps[gap] = {"label": gap_names()[gap], "options": options}
    return {
        **forms,
        "gaps": gaps,
        "calendars": [[code, calendar_name(preview.snapshot, code)] for code in preview.calendars.named],
        "open_in": phrases.open_in,
        "conjunction": phrases.conjunction,
        "unchosen": UNCHOSEN,
        "most_steps": MOST_STEPS,
        "words": _words(),
    }


def _labels() -> dict[str, str]:
    return {
        clauses.MONTH: _("a day of a month"),
        clauses.WEEK: _("a day of the week"),
        clauses.DAY: _("the contract day"),
        clauses.LAST_TRADING_DAY: _("the last trading day"),
        clauses.FOR_CONTRACTS: _("for one month's contracts"),
        clauses.ON_THE_EVE: _("on the eve of a date"),
        clauses.IF_CLOSED: _("if closed"),
        clauses.IF_CLOSED_IN_MONTH: _("if closed, within the month"),
        clauses.COUNT: _("count days"),
        clauses.TO_WEEKDAY: _("go to a weekday"),
    }


def _words() -> dict[str, str]:
    return {
        "start": _("Starting day"),
        "step": _("Step {number}"),
        "start_form": gap_names()["start"],
        "move_form": gap_names()["form"],
        "condition": _("condition"),
        "always": _("no condition"),
        "calendar": _("other calendar"),
        "without": _("Remove the calendar {name}"),
        "add": _("Add a step"),
        "up": _("Move step {number} up"),
        "remove": _("Remove step {number}"),
        "build": _("Build a rule"),
        "again": _("Start again with the drop-downs"),
        "clear": _("Remove the rule"),
        "paste": _("Or type or paste a sentence here"),
    }
