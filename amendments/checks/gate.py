from amendments.models import Amendment
from amendments.timeline.standing import Comparison


def require_passed(amendment: Amendment, comparison: Comparison) -> None:
    """Refuse the approval while checks stand in its way."""
