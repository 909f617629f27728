"""A portal with a small exchange in it, and the people who use it over HTTP."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import requests

from tests.processes import Portal
from tests.services import wait_for

# Each sweep wakes every due job again, so on a busy machine faster sweeps crowd out the work itself.
QUICK = {"PORTAL_LANGUAGES": "en", "PORTAL_JOB_LEASE": "4", "PORTAL_SWEEP": "1"}


class Site(Portal):
    def __init__(self, folder, **variables):
        super().__init__(folder, **QUICK | variables)
        self.skip_migrating()
        self.python("from tests.faults.inside import Inside; inside = Inside()")

    def inside(self, call):
        return self.python(f"result = inside.{call}")

    def colleague(self):
        browser = requests.Session()
        browser.trust_env = False
        browser.cookies.update({"sessionid": self.inside("session()"), "csrftoken": "t" * 32})
        browser.headers["X-CSRFToken"] = "t" * 32
        return browser

    def approve(self, browser, reference, revision):
        page = browser.post(
            f"{self.url}/amendments/{reference}/review/", {"verdict": "approve", "revision": revision}
        )
        assert "Approved." in page.text, page.text[-3000:]

    def publish(self, browser, reference):
        url = f"{self.url}/amendments/{reference}/circular/"
        seen = browser.get(url).text.partition('name="seen" value="')[2].partition('"')[0]
        assert browser.post(f"{url}publish/", {"seen": seen}).status_code == 200

    def all_at_once(self, people):
        work = [(self.colleague(), *self.inside("submitted()")) for _ in range(people)]
        together = Barrier(people)

        def act(browser, reference, revision):
            together.wait()
            self.approve(browser, reference, revision)
            self.publish(browser, reference)

        with ThreadPoolExecutor(people) as pool:
            list(pool.map(act, *zip(*work, strict=True)))

    def settled(self):
        """Waits for all jobs, and holds what must be true after any fault. `verify` is part of `facts`."""
        try:
            wait_for(lambda: not self.inside("unfinished()"), "the jobs", 240)
        except TimeoutError:
            raise AssertionError(self.inside("unfinished()")) from None
        facts = self.inside("facts()")
        assert facts["numbers"] == list(range(1, len(facts["numbers"]) + 1))
        assert {size for _product, size in facts["sizes"]} <= {"200.0000"}
        assert len(dict(facts["sizes"])) == len(facts["sizes"])
        assert facts["recomputed"] == facts["states"]["approved"]
        return facts
