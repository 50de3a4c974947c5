"""Lists and plurals in Italian sentences."""

from collections.abc import Iterable


def joined(items: Iterable[str]) -> str:
    """Join items as Italian does: "a, b e c"."""
    *others, last = [*items] or [""]
    return " e ".join(filter(None, [", ".join(others), last]))


def plural(count: int, one: str, several: str) -> str:
    """Return the words that agree with `count`."""
    return one if count == 1 else several
