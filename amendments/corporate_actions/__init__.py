"""A corporate action is a record that an amendment adds. The effective date is its ex-date."""
