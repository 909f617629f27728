from amendments.models.amendment import Amendment, State
from amendments.models.change import Change, Comment
from amendments.models.decision import Motion, Review
from amendments.models.former import FormerApproval, FormerChange
from amendments.models.job import Job
from amendments.models.reading import ReadMark, ReviewedDraft
from amendments.models.record import Event, Lock, LogSeal, Seal

__all__ = [
    "Amendment",
    "Change",
    "Comment",
    "Event",
    "FormerApproval",
    "FormerChange",
    "Job",
    "Lock",
    "LogSeal",
    "Motion",
    "ReadMark",
    "Review",
    "ReviewedDraft",
    "Seal",
    "State",
]
