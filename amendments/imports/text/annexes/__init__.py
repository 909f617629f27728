"""The tables of a file's annexes, as changes to the product data."""
