from typing import Any

from portal.demo.drafting import Draft
from portal.demo.staff import Staff


def set_up(staff: Staff) -> None:
    """The letterhead and the members."""


def announce(draft: Draft, text: dict[str, Any]) -> None:
    """The circular of an approved amendment, with the cover that `text` gives."""
