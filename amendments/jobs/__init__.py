"""The database is the record of what is due and done; the broker only carries the wake-up."""
