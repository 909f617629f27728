"""The pages that are timed, and a client that fetches them as someone with every role."""

from datetime import date

from django.contrib.auth.models import User
from django.test import Client

from amendments.circulars.models import Circular
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from products.snapshot import Snapshot

PAST = date(2015, 6, 1)


def signed_in():
    """The session is kept in the database, so each size needs a client of its own."""
    client = visitor()
    client.force_login(User.objects.get(username="everyone"))
    return client


def visitor():
    return Client(SERVER_NAME="localhost")


def fetch(client, url):
    response = client.get(url)
    assert response.status_code == 200, url
    return response


def staff_pages():
    (provision,) = Snapshot(PAST).where(PROVISION, "number", ["1.6.4"])
    may = Amendment.objects.get(effective="2009-05-04").get_absolute_url()
    draft = Amendment.objects.filter(state="draft").earliest("pk").get_absolute_url()
    first_load = Amendment.objects.earliest("effective").get_absolute_url()
    return {
        "overview": "/",
        "products": f"/records/products/?on={PAST}",
        "products, filtered": f"/records/products/?on={PAST}&group=DE01&sort=-name&q=ag",
        "a product": f"/records/products/share-futures:ALVF/?on={PAST}",
        "groups": "/records/groups/",
        "provisions": f"/records/provisions/?on={PAST}",
        "rule text": f"/rulebook/?on={PAST}",
        "a provision": f"/records/provisions/{provision}/?on={PAST}",
        "amendments": "/amendments/",
        "an amendment": may,
        "its redline": f"{may}redline/",
        "its activity": f"{may}activity/",
        "the first load": first_load,
        "a draft": draft,
        "a draft's redline": f"{draft}redline/",
        "a draft's checks": f"{draft}checks/",
        "a draft's circular": f"{draft}circular/",
        "a draft's text": f"{draft}text/",
        "a draft's products": f"{draft}edit/products/",
        "the rulebook's checks": "/checks/",
        "expiry calendar": "/expiries/",
        "dividends": "/dividends/",
        "corporate actions": "/corporate-actions/",
        "jobs": "/jobs/",
        "circulars": "/circulars/",
        "search": f"/search/?q=settlement+price&on={PAST}",
        "audit: the log": "/audit/",
        "audit: the log, filtered": "/audit/?object=allianz",
        "audit: finding a record": "/audit/records/?name=allianz",
        "audit: a record": "/audit/records/products/share-futures:ABBF/",
        "audit: as known then": f"/audit/in-force/?kind=product&day={PAST}&known_at=2020-01-06T12:00",
        "audit: a person's month": "/audit/month/?person=editor&month=4&year=2009",
    }


def public_pages():
    (provision,) = Snapshot(PAST).where(PROVISION, "number", ["1.6.4"])
    circular = Circular.objects.published().get(amendments__effective="2009-05-04")
    return {
        "public: circulars": "/public/",
        "public: circulars of a product": "/public/?q=ABBN",
        "public: a circular": f"/public/circulars/{circular.slug}/",
        "public: the feed": "/public/feed.atom",
        "public: a family's feed": "/public/families/share-futures/feed.atom",
        "public: products": "/public/products/",
        "public: a product": "/public/products/share-futures:ALVF/",
        "public: a product's expiries": "/public/expiries.ics?product=ALVF",
        "public: a provision": f"/public/provisions/{provision}/",
        "public: the rulebook": "/public/rulebook/",
        "public: a document on a past date": f"/public/rulebook/specifications/?on={PAST}",
        "public: dates": "/public/dates/",
        "public: search": "/public/search/?q=settlement+price",
        "public: two dates compared": "/public/compare/?first=2009-05-01&second=2009-05-04",
    }
