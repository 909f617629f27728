"""A PDF as lines of rule text."""
