"""Pieces of the sentences that speak of columns and scales."""

from collections.abc import Sequence

from csatlab.estimators.inputs.text import joined

_SHOWN = 4


def named(names: Sequence[str], last_word: str = "and") -> str:
    """The first few, and how many more there are."""
    if len(names) > _SHOWN + 1:
        names = [*names[:_SHOWN], f"{len(names) - _SHOWN} more"]
    return joined(names, last_word)


def span(scale: Sequence[float]) -> str:
    return f"{scale[0]:g} to {scale[1]:g}"


def times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
