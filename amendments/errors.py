from django.core.exceptions import PermissionDenied


class Refusal(Exception):
    """An operation declined to act, and changed nothing. Each reason is a sentence for the user."""

    def __init__(self, *reasons: str) -> None:
        self.reasons = [str(reason) for reason in reasons]
        super().__init__(" ".join(self.reasons))


class NotAllowed(Refusal, PermissionDenied):
    """The person lacks the role."""


class Overtaken(Refusal):
    """Someone else saved the item after this person opened it."""


class UnderReview(Refusal):
    """The edit would void a review, and its author has not agreed to that."""
