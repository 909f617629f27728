"""Editing a draft's lists as a spreadsheet: typed cells, pasted blocks, copies and new families."""
