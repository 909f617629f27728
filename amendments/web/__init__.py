"""What the views of every app share."""

from amendments.web.dates import viewed_date
from amendments.web.requests import Request, amendment_for, announced, page_of, reported

__all__ = ["Request", "amendment_for", "announced", "page_of", "reported", "viewed_date"]
