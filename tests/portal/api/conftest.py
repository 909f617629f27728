from functools import partial
from types import SimpleNamespace

import pytest
from django.test import Client

from portal.api.tokens import make_token


@pytest.fixture
def api(exchange):
    """`api(user).get("/kinds")` calls the API with a new token of that person's."""

    def as_person(user):
        headers = {"Authorization": f"Bearer {make_token(user, 'test')}"}
        client = Client(enforce_csrf_checks=True, headers=headers)

        def call(method, path, data=None):
            return getattr(client, method)(f"/api/v1{path}", data, content_type="application/json")

        return SimpleNamespace(**{name: partial(call, name) for name in ("get", "post", "patch", "delete")})

    return as_person
