"""From the records in force to the contracts they list."""
