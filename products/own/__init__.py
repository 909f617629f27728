"""The fields and tables that an exchange adds for itself. Their definitions are amendable records."""
