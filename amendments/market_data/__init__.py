"""Prices and dividends: facts from the market, entered without an amendment but with their history."""
