"""The sample exchange's staff, who are roles and not people."""

import json
import secrets
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User

from amendments.roles import Role, assign

ROLES = {
    "editor": Role.EDITOR,
    "approver": Role.APPROVER,
    "publisher": Role.PUBLISHER,
    "auditor": Role.AUDITOR,
    "admin": Role.ADMINISTRATOR,
}


@dataclass(frozen=True)
class Staff:
    editor: User
    approver: User
    publisher: User
    auditor: User
    admin: User


def hire() -> Staff:
    """Without addresses at first, so that replaying the past mails nobody."""
    people = {name: User.objects.create_user(name) for name in ROLES}
    for name, role in ROLES.items():
        assign(people[name], role)
    return Staff(**people)


def passwords(*, renew: bool) -> dict[str, str]:
    """Kept in the data folder so that a restart can print them again: hashing new ones takes seconds."""
    path = settings.PORTAL_DATA / "demo-passwords.json"
    if renew or not path.exists():
        chosen = {name: secrets.token_hex(6) for name in ROLES}
        with ThreadPoolExecutor() as pool:
            for name, hashed in zip(chosen, pool.map(make_password, chosen.values()), strict=True):
                User.objects.filter(username=name).update(password=hashed, email=f"{name}@exchange.example")
        path.touch(0o600)
        path.write_text(json.dumps(chosen))
    stored: dict[str, str] = json.loads(path.read_text())
    return stored
