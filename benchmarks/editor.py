"""The editor in Chromium, in a provision of 2,000 words: at the sample's size and at ten times the data."""

import random
import re
import shutil
import sqlite3
import statistics
from collections import defaultdict
from datetime import date

from benchmarks.measuring import report
from benchmarks.sizes import SAMPLE, TENFOLD, portal_in_both_sizes, sample_staff, use

portal_in_both_sizes()

from django.conf import settings
from django.db import connection
from django.test import Client
from playwright.sync_api import sync_playwright

from amendments.checks.gate import acknowledge
from amendments.drafting.changes import put_changes
from amendments.drafting.start import start_amendment
from amendments.jobs.running import run_due
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from products.snapshot import Snapshot
from tests.processes import Portal

DAY, ROUNDS, INSTANT = date(2029, 6, 5), 15, 150
NO_PROSE = re.compile(
    r"[|{[*]|aragraph|Abs|letter|Buchst|Kapitel|Chapter"
)  # nor what cites its own paragraphs
# Each time ends once the frame that shows the result is drawn.
WATCH = """() => {
  const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const note = (name, start) => drawn().then(() => (times[name] ??= []).push(performance.now() - start));
  window.times = {};
  addEventListener("mouseup", (event) => note("click", event.timeStamp));
  addEventListener("keydown", (event) => event.key.length === 1 && note("key", event.timeStamp), true);
  const send = window.fetch;
  let sentAt;
  window.fetch = (url, options) => {
    if (String(url).endsWith("/wording/")) sentAt = performance.now();
    return send(url, options);
  };
  document.addEventListener("editor:saved", () => note("marks", sentAt));
}"""


def long_text(provisions, language):
    """Sentences of the sample, as numbered paragraphs."""
    lines = [line for each in provisions for line in each[f"body_{language}"].split("\n")]
    plain = [line.partition(") ")[2] or line for line in lines if not NO_PROSE.search(line)]
    sentences, chance, kept = sorted({line for line in plain if len(line.split()) > 8}), random.Random(0), []
    while len(" ".join(kept).split()) < 2000:
        kept.append(f"({len(kept) + 1}) {' '.join(chance.sample(sentences, 2))}")
    return "\n".join(kept)


def prepared(staff, texts):
    """A draft in which a provision of 2,000 words is in force, and that provision's key."""
    provisions = Snapshot(DAY).records(PROVISION)
    (key,) = Snapshot(DAY).where(PROVISION, "number", ["1.6.2"])
    lengthening = start_amendment(staff.editor, "A long provision", "To time the editor.", DAY)
    put_changes(staff.editor, lengthening, {(PROVISION, key): provisions[key] | texts})
    acknowledge(staff.editor, lengthening)
    submit(staff.editor, lengthening)
    approve(staff.approver, lengthening)
    return start_amendment(staff.editor, "Typing", "To time the editor.", DAY), key


def one_round(page, key, number):
    paragraph = page.locator(f"#p-{key} > .text:visible > p").nth(number * 2)
    paragraph.scroll_into_view_if_needed()
    paragraph.click(position={"x": 200, "y": 10})
    page.keyboard.type(" as amended ", delay=60)
    page.wait_for_function("count => window.times.marks?.length > count", arg=number)
    page.keyboard.press("Escape")
    page.locator(".ProseMirror").wait_for(state="detached")
    page.wait_for_timeout(1500)  # the checks that follow a save are done, as when one reads on


use(SAMPLE)
own = list(Snapshot(DAY).where(PROVISION, "document", ["specifications"]).values())
texts = {name: long_text(own, name[-2:]) for name in ("body_en", "body_de")}
sittings = []
for size in (TENFOLD, SAMPLE):
    use(size)
    staff, client = sample_staff(), Client()
    draft, key = prepared(staff, texts)
    client.force_login(staff.editor)
    sittings.insert(0, (draft, client.cookies["sessionid"].value))
    run_due()
(small := settings.PORTAL_DATA / "small").mkdir()
connection.connection.backup(sqlite3.connect(small / "portal.sqlite3"))
shutil.copy(settings.PORTAL_DATA / "secret_key", small)

with Portal(small) as once, Portal(settings.PORTAL_DATA) as tenfold, sync_playwright() as playwright:
    browser = playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
    )
    pages = []
    for portal, (draft, session) in zip((once.serve(), tenfold.serve()), sittings, strict=True):
        context = browser.new_context(viewport={"width": 1440, "height": 900})
        context.add_cookies([{"name": "sessionid", "value": session, "url": portal.url}])
        pages.append(page := context.new_page())
        page.goto(f"{portal.url}{draft.get_absolute_url()}text/specifications/", timeout=120_000)
        page.get_by_role("toolbar", name="Formatting").wait_for()
        page.wait_for_timeout(15_000)  # the server reads ahead as it starts
        page.evaluate(WATCH)
    for number in range(ROUNDS):
        for page in pages:
            one_round(page, key, number)
    medians = defaultdict(list)
    for page in pages:
        for name, times in page.evaluate("window.times").items():
            medians[name].append(statistics.median(times))
    # No save is ever answered now.
    page.route("**/wording/", lambda route: None)
    page.locator(f"#p-{key} > .text > p").first.click()
    page.evaluate("window.times = {}")
    page.keyboard.type(" and so on ", delay=60)
    page.wait_for_timeout(1000)
    page.keyboard.type(" and so forth ", delay=60)
    unanswered = statistics.median(page.evaluate("window.times.key"))
    browser.close()

for name, what in (("click", "clicking into 2,000 words"), ("marks", "from a pause's save to its marks")):
    sample, large = medians[name]
    is_met = large <= 2 * sample and large <= INSTANT
    report(f"Editor: {what}", f"{sample:.0f} → {large:.0f} ms", f"≤ 2×; ≤ {INSTANT} ms", is_met)
sample, large = medians["key"]
measured = f"{sample:.0f} → {large:.0f} ms; {unanswered:.0f} ms while the server is silent"
report("Editor: from a key to its letter", measured, "≤ 2× in both", max(large, unanswered) <= 2 * sample)
