"""Holidays from a list of dates, an iCalendar file or the `holidays` package."""
