from portal.demo.staff import Staff


def load_market(staff: Staff) -> None:
    """Made-up corporate actions and dividends."""
