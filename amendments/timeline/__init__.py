"""A record's versions are the replay of its approved changes, by effective date and then by approval."""
