"""Who may do what. Operations call `require`; each view declares its rule with `allow`."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.models import AnonymousUser, Group, User
from django.db import models
from django.db.models import QuerySet
from django.urls import resolve
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from amendments.errors import NotAllowed

View = TypeVar("View", bound=Callable[..., Any])


class Role(models.TextChoices):
    READER = "reader", _("Reader")
    EDITOR = "editor", _("Editor")
    APPROVER = "approver", _("Approver")
    PUBLISHER = "publisher", _("Publisher")
    AUDITOR = "auditor", _("Auditor")
    ADMINISTRATOR = "administrator", _("Administrator")


STAFF = tuple(Role)
INSIDERS = tuple(role for role in Role if role != Role.READER)  # those who may see drafts


def roles_of(user: User | AnonymousUser) -> frozenset[str]:
    """Read once per user object, which lives as long as a request. Superusers get nothing extra."""
    if not user.is_active:
        return frozenset()
    if "_roles" not in user.__dict__:
        user.__dict__["_roles"] = frozenset(user.groups.values_list("name", flat=True))
    roles: frozenset[str] = user.__dict__["_roles"]
    return roles


def has_role(user: User | AnonymousUser, *roles: Role) -> bool:
    return not roles_of(user).isdisjoint(roles)


def require(user: User | AnonymousUser, *roles: Role) -> None:
    if not has_role(user, *roles):
        names = " / ".join(str(role.label) for role in roles)
        raise NotAllowed(
            gettext("This needs the role %(roles)s. An administrator can grant it.") % {"roles": names}
        )


def assign(user: User, *roles: Role) -> None:
    user.groups.set([Group.objects.get_or_create(name=role.value)[0] for role in roles])
    user.__dict__.pop("_roles", None)


def holders(role: Role) -> QuerySet[User]:
    return User.objects.filter(is_active=True, groups__name=role)


def allow(*roles: Role) -> Callable[[View], View]:
    """Declare who may open a view. The access middleware refuses views that declare nothing."""

    def declare(view: View) -> View:
        view.allowed_roles = roles  # type: ignore[attr-defined]
        return view

    return declare


def roles_allowed_at(url: str) -> tuple[Role, ...]:
    """So that menus offer only what a person may open."""
    return getattr(resolve(url).func, "allowed_roles", ())
