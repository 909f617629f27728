"""Laying a redline over the rulebook: what it marks becomes the change, and the rest must match."""
