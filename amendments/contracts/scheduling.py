from django.contrib.auth.models import User

from amendments.models import Amendment


def reschedule(user: User, amendment: Amendment) -> None:
    """Bring the amendment's jobs in line with its state and date, after any decision on it."""
