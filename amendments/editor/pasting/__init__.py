"""What the clipboard holds, as rule text: styles, lists, tables, footnotes and formulas, and nothing else."""
