"""Has a release write its backup and its answers about it: `python -m tests.releases.write_backup RELEASE`.

A release's files are written once, by that release's code. Add what the next one stores anew.
"""

import json
import os
import sys
import tempfile
from datetime import date
from pathlib import Path

import django

DATA = tempfile.TemporaryDirectory()
os.environ.pop("DATABASE_URL", None)
os.environ.pop("REDIS_URL", None)
os.environ.update(PORTAL_DATA=DATA.name, DJANGO_SETTINGS_MODULE="portal.settings")
django.setup()

# ruff: noqa: E402 (Django is set up before its models are imported)
from django.core.management import call_command

from amendments.circulars import past
from amendments.circulars.covers import circular_of, save_cover, set_letterhead
from amendments.circulars.enclosures import uploaded
from amendments.circulars.publishing import publish, release
from amendments.corporate_actions.announcing import announce_action
from amendments.drafting.changes import drop_changes
from amendments.drafting.comments import Words, reply_to, start_thread
from amendments.imports.text.matching import import_text
from amendments.imports.uploads import receive
from amendments.jobs.running import run_due
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.attaching import attach_file
from amendments.workflow.motions import confirm, propose, propose_taking_back
from products.declarations import (
    ADJUSTMENT_RULES,
    CALENDAR,
    CONTRACT_DATES,
    HOLIDAY,
    HOURS,
    LATER_RULE,
    PRODUCT,
)
from tests.amendments.own_data.defining import ALLIANZ, block_sizes, field
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, Exchange, on
from tests.releases.busy.answers import answers

EVERY_CONSTRUCT = f"""(1) Fees are due {{_pro rata_}} on 10{{^6^}} lots at P{{~cum~}}.[^1]
(a) See {{[the list](https://exchange.example/fees)}} and {{=ID**=}}.
{{>2}} The factor is {{$R = \\frac{{a}}{{b}}$}}, and the step {{<tick of product {ALVF}>}}.
| Service | Fee | {{<}} |
| Trading | 0.20{{/}}a lot | EUR |
| {{^}} | 0.25 | CHF |
(2) These sizes apply:
{{<table of table-block-sizes: own_product, own_minimum_size>}}
[^1]: Tax is added."""
OLD_CIRCULAR = b"1.6.2 Term\nContracts run ~~until~~ <ins>up to</ins> the day named in [...]\n"


def add_own_data_and_dates(exchange):
    draft = exchange.draft(TODAY, "Own data and dates")
    field(exchange, draft, "ISIN", "isin")
    exchange.change(draft, PRODUCT, ALVF, own_isin=ALLIANZ)
    exchange.add(draft, block_sizes(exchange, draft), own_product=ALVF, own_minimum_size="250")
    place = {"document": "specifications", "parent": exchange.provision("1.6"), "number": "1.6.4"}
    exchange.add(draft, PROVISION, **place, body_en=EVERY_CONSTRUCT)
    exchange.add(draft, CALENDAR, code="US", name_en="United States")
    exchange.add(draft, HOLIDAY, calendar="US", name_en="Labor Day", nth=1, weekday="monday", month=9)
    basf = {"family": "share-futures", "product_id": "BASF"}
    early = {"contract": "2009-06", "last_trading_day": date(2009, 6, 10), "note_en": "Early"}
    exchange.add(draft, CONTRACT_DATES, **basf, **early)
    rule = "Start at the 8th calendar day of the contract month; go back 1 business day (open in US)."
    exchange.add(draft, LATER_RULE, **basf, first_contract="2009-09", expiry_rule=rule)
    exchange.add(draft, ADJUSTMENT_RULES, family="share-futures")
    exchange.change(draft, HOURS, exchange.hours, continuous="08:55-12:00, 13:00-17:45")
    attach_file(exchange.editor, draft, "Resolution.txt", b"Resolved.")
    release(exchange.publisher, exchange.enact(draft))


def record_a_past_circular(exchange):
    upload = receive(exchange.editor, "Old.md", OLD_CIRCULAR, "text", None, TODAY, document="specifications")
    import_text(exchange.editor, upload)
    original = past.Original(upload.sha256, "txt", upload.filename)
    circular = past.mark_as_sent(
        exchange.editor, upload.amendment, "R-7/2009", TODAY, {"en": "Terms"}, {"en": original}
    )
    exchange.enact(upload.amendment)
    past.record(exchange.publisher, circular)
    return circular


def take_one_back(exchange):
    mistyped = exchange.enact(exchange.change(exchange.draft(TODAY, "Taken back"), PRODUCT, ABBF, tick="1"))
    confirm(exchange.approver, propose_taking_back(exchange.editor, mistyped, "A typo."))


def publish_one(exchange, related):
    renamed = exchange.enact(exchange.change(exchange.draft(MAY, "Renamed"), PRODUCT, ABBF, name="ABB AG"))
    cover = {"body": {"en": "{>#} To do\nSee the list."}, "enclosures": [uploaded("List.csv", b"ABBF")]}
    circular = save_cover(exchange.editor, *circular_of(renamed), related=[related], **cover)
    publish(exchange.publisher, circular, [renamed])


def leave_one_open(exchange):
    draft, key = exchange.draft(JULY, "Open"), exchange.provision("1.6.3")
    exchange.change(draft, PROVISION, key, heading_en="Last Day")
    words = Words("body_en", "third Friday")
    thread = start_thread(exchange.approver, draft, PROVISION, key, "Why?", words, "second Friday")
    reply_to(exchange.editor, thread, "It is usual.")
    exchange.end(draft, PRODUCT, ABBF)
    drop_changes(exchange.editor, draft, [(PRODUCT, ABBF)])


def fill_portal():
    with on(TODAY):
        exchange = Exchange().open()
        set_letterhead(exchange.administrator, name="Test Exchange", place="Testville", signatories="Chair")
        release(exchange.publisher, exchange.first)
        add_own_data_and_dates(exchange)
        earlier = record_a_past_circular(exchange)
        split = {"underlying": "ALV", "type": "split", "held": "1", "new": "2"}
        exchange.enact(announce_action(exchange.editor, date(2009, 4, 2), "Announced.", split)[0])
        take_one_back(exchange)
        publish_one(exchange, earlier)
        run_due()
        later = exchange.change(exchange.draft(JUNE, "Postponed"), PRODUCT, "share-futures:SIEF", tick="0.05")
        confirm(exchange.approver, propose(exchange.editor, exchange.enact(later), "Not ready.", JULY))
        leave_one_open(exchange)
    with on(date(2009, 4, 2)):
        run_due()


if __name__ == "__main__":
    folder, name = Path(__file__).parent, sys.argv[1]
    call_command("migrate", verbosity=0)
    fill_portal()
    call_command("verify")
    call_command("backup", folder / f"{name}.zip")
    (folder / f"{name}.json").write_text(json.dumps(answers(), default=str, sort_keys=True) + "\n")
