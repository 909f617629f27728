"""Telling what an amendment does to the hours of each group and product."""
