"""Errors that a user can put right. They are shown as a message, with no traceback."""

import io
import sys
from collections.abc import Iterable
from difflib import get_close_matches


class EdupopError(Exception):
    """A fault in the input or the settings. The message names the place, cause and remedy."""


def print_any_text() -> None:
    """Escape what the terminal's encoding lacks, rather than fail on a name or a path."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def suggest(found: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or else lists them."""
    names = sorted(filter(None, known))
    nearest = get_close_matches(found.lower(), names, n=1)
    if nearest:
        return f"Did you mean {nearest[0]!r}?"
    return f"Choose from: {some(names, 20)}."


def some(items: Iterable[object], limit: int = 8) -> str:
    """Return the first few items as text, and how many more there are."""
    texts = [str(item) for item in items]
    more = f" and {len(texts) - limit} more" if len(texts) > limit else ""
    return ", ".join(texts[:limit]) + more
