"""The sentences of a cover's automatic summary, one module to a subject. `summary.py` puts them in order."""
