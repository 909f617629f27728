"""What the tests of access do again and again."""

import re

from django.contrib.auth import get_user
from django.urls import reverse

from amendments.models import Event

STRONG = "a long way round the annex"


def sign_in(client, name, password="secret", **request):
    return client.post(reverse("account_login"), {"login": name, "password": password}, **request)


def signed_in(client):
    return get_user(client).get_username()


def link_in(text):
    return re.search(r"https?://[^\s<]+/accounts/[^\s<]+", text)[0]


def choose_password(client, link, password=STRONG):
    """The link first moves its token into the session."""
    page = client.get(link, follow=True)
    address = page.redirect_chain[-1][0] if page.redirect_chain else link
    return client.post(address, {"password1": password, "password2": password}, follow=True)


def logged():
    events = Event.objects.filter(action__startswith="access.").order_by("pk")
    return [(event.action.removeprefix("access."), event.subject) for event in events]
