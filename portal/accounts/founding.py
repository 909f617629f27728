"""The first administrator, made through a link that only the server's operator is shown."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.signing import BadSignature, TimestampSigner
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.locks import hold
from amendments.log import log
from amendments.roles import Role, assign
from portal.accounts.invitations import save_person
from portal.accounts.people import PEOPLE

SALT = "first administrator"
LIFETIME = timedelta(days=1)


def is_founded() -> bool:
    """True for good once it is true, since the last administrator cannot be removed."""
    return User.objects.filter(groups__name=Role.ADMINISTRATOR).exists()


def founding_link() -> str:
    if is_founded():
        raise Refusal(_("The portal has an administrator, who can invite others under People."))
    path = reverse("first-administrator", args=[TimestampSigner(salt=SALT).sign("first")])
    return f"{settings.PORTAL_URL}{path}"


def link_works(token: str) -> bool:
    try:
        TimestampSigner(salt=SALT).unsign(token, LIFETIME)
    except BadSignature:
        return False
    return not is_founded()


@transaction.atomic
def create_first_administrator(token: str, username: str, email: str, password: str, **names: str) -> User:
    hold(PEOPLE)
    if not link_works(token):
        raise Refusal(_("This link has been used or has expired."))
    person = User(username=username, email=email, **names)
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from None
    person.set_password(password)
    save_person(person)
    assign(person, Role.ADMINISTRATOR)
    log(person, "access.founded", person.username, email=person.email)
    return person
