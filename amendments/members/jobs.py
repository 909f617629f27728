"""Imported at start-up, so that every process mails what is published."""

from amendments.circulars.publishing import ON_PUBLICATION
from amendments.members import consolidated  # noqa: F401
from amendments.members.distribution import distribute

ON_PUBLICATION.append(distribute)
