"""Exceptions from the expiry rules: for contracts from a given one on, and for a single one."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from products import contract_fields, fields, rule_field
from products.timeline import Version


class LaterRule(Version):
    """Takes the place of a family's, group's or product's rules. Earlier contracts keep theirs."""

    family = models.CharField(_("family"), max_length=40)
    group = fields.CodeField(
        _("group ID"), max_length=12, blank=True, help_text=_("Only if it is not for the whole family.")
    )
    product_id = fields.CodeField(
        _("product ID"), max_length=20, blank=True, help_text=_("Only if it is for one product.")
    )
    first_contract = contract_fields.ContractField(
        _("first contract"), help_text=_("For example 2009-06, 2021-W01 or 2021-01-04.")
    )
    expiry_rule = rule_field.last_trading_rule()
    final_settlement_rule = rule_field.final_settlement_rule()
    first_notice_rule = rule_field.first_notice_rule()
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("rule from a contract on")
        verbose_name_plural = _("rules from a contract on")


class ContractDates(Version):
    """One contract's days, set by hand. Those left empty follow the rules."""

    family = models.CharField(_("family"), max_length=40)
    product_id = fields.CodeField(_("product ID"), max_length=20)
    contract = contract_fields.ContractField(
        _("contract"), help_text=_("For example 2009-06, 2021-W01 or 2021-01-04.")
    )
    last_trading_day = models.DateField(_("last trading day"), null=True, blank=True)
    final_settlement_day = models.DateField(_("final settlement day"), null=True, blank=True)
    first_notice_day = models.DateField(_("first notice day"), null=True, blank=True)
    note = fields.TranslatedField(_("note"), help_text=_("Why. It is printed in the circular."))

    class Meta(Version.Meta):
        verbose_name = _("date set by hand")
        verbose_name_plural = _("dates set by hand")
