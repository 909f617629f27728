from dataclasses import dataclass

from products.kinds import Kind


@dataclass(frozen=True)
class Obstacle:
    """Why the timeline cannot take a decision, and the record to look at."""

    kind: Kind
    key: str
    message: str
    other: str = ""  # the reference of the amendment in the way
