from portal.demo.drafting import Draft


def draft_parameters(draft: Draft) -> None:
    """The parameters that the first rulebook or one of the five amendments sets, by its effective date."""
