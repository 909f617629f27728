"""The rules know nothing of Django, yet their sentences are shown in the user's language."""

from collections.abc import Callable

_translator: Callable[[str], str] = str


def use_translator(translator: Callable[[str], str]) -> None:
    global _translator
    _translator = translator


def _(message: str) -> str:
    return _translator(message)
