"""Translation of the text that users see, without a dependency on Qt."""

from __future__ import annotations

from collections.abc import Callable

_translate: Callable[[str], str] = str


def tr(text: str) -> str:
    """Return `text` in the user's language. Pass a literal, so that it can be collected."""
    return _translate(text)


def grouped(number: float) -> str:
    """A whole number with the thousands separator of the user's language."""
    return f"{number:,.0f}".replace(",", tr("1,000")[1:-3])


def translate_with(translate: Callable[[str], str]) -> None:
    """Send all later `tr` calls through `translate`."""
    global _translate
    _translate = translate
