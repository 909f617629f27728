from amendments.models import Amendment
from portal.demo.staff import Staff


def acknowledge_warnings(staff: Staff, amendment: Amendment) -> None:
    """The real amendments carry real mistakes, which their editor has to acknowledge."""
