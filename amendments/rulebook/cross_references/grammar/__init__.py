"""The grammar of references, in English and German. It reads one line of visible text at a time.

| Module | Reads |
|---|---|
| `paths` | "paragraph 2(a) and (b)", "item (b) of paragraph 2" |
| `provisions` | "Part III, Sections 2 to 4" |
| `instruments` | "of the Clearing Conditions", "WpUG", "GEN Rule" |
| `phrases` | These together, wherever they stand in a line |
"""
