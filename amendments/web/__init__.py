"""What the views of every app share."""

from amendments.web.concerns import Logged, Records, WholeAmendment
from amendments.web.dates import viewed_date
from amendments.web.requests import Request, amendment_for, announced, back_or, page_of, reported, words_sent
from amendments.web.stale import explained, if_unchanged, refuse_if_changed

__all__ = [
    "Logged",
    "Records",
    "Request",
    "WholeAmendment",
    "amendment_for",
    "announced",
    "back_or",
    "explained",
    "if_unchanged",
    "page_of",
    "refuse_if_changed",
    "reported",
    "viewed_date",
    "words_sent",
]
