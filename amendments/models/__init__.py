from amendments.models.amendment import Amendment, State
from amendments.models.change import Change, Comment, Reply
from amendments.models.decision import Motion, Review
from amendments.models.dropped import DroppedChange
from amendments.models.files import AttachedFile, FormerFile
from amendments.models.former import FormerApproval, FormerChange
from amendments.models.job import Job
from amendments.models.reading import ReadMark, ReviewedDraft
from amendments.models.record import Event, Lock, LogSeal, Seal

__all__ = [
    "Amendment",
    "AttachedFile",
    "Change",
    "Comment",
    "DroppedChange",
    "Event",
    "FormerApproval",
    "FormerChange",
    "FormerFile",
    "Job",
    "Lock",
    "LogSeal",
    "Motion",
    "ReadMark",
    "Reply",
    "Review",
    "ReviewedDraft",
    "Seal",
    "State",
]
