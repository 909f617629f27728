"""Text as release 0.1.0 stored it, when braces meant nothing, in today's spelling.

A replay depends on `upgraded`, so what it gives for a text must never change.
"""

import re

from .merging import merge, merge_as_released

FIRST, CURRENT = 1, 2

_OPENING = re.compile(r"\{(?=[_^~$=\[/<>])")
_BRACE = "{={=}"


def upgraded(text: str) -> str:
    """With each brace that would now open something as literal text, so that it shows the same words."""
    return _OPENING.sub(_BRACE, text)


def merge_upgraded(base: str, ours: str, theirs: str) -> str | None:
    """Lays a change that 0.1.0 stored over `theirs`, as 0.1.0 did unless `theirs` is written in new signs."""
    texts = [base, ours, theirs]
    stored = [text.replace(_BRACE, "{") for text in texts]
    if list(map(upgraded, stored)) != texts:
        return merge(*texts)
    merged = merge_as_released(*stored)
    return merged and upgraded(merged)
