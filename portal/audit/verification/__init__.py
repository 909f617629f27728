"""Checking the stored record against its seals."""
