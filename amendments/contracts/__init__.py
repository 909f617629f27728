"""Listed contracts: on any date, as an amendment would change them, and as the jobs keep them."""
