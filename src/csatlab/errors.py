"""The error that users are meant to read, and the checks of arguments that raise it."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from numbers import Integral, Real


class InputError(ValueError):
    """A file, model or setting cannot be used. The message names the culprit and the mend."""


def suggestion(name: object, known: Iterable[object]) -> str:
    """Return " Did you mean 'x'?" for the nearest known name, or "" when none is near."""
    by_folded = {str(candidate).casefold(): str(candidate) for candidate in known}
    nearest = get_close_matches(str(name).casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[nearest[0]]!r}?" if nearest else ""


def listing(names: Iterable[object]) -> str:
    """Quote names and join them for a message."""
    return ", ".join(repr(str(name)) for name in names)


def check_choice(argument: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{argument} must be one of {listing(choices)}, not {value!r}.")


def check_count(argument: str, value: object, minimum: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{argument} must be a whole number from {minimum} up, not {value!r}.")


def check_fraction(argument: str, value: object) -> None:
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise InputError(f"{argument} must be a number above 0 and below 1, not {value!r}.")


def check_seed(seed: object) -> None:
    if seed is not None:
        check_count("seed", seed, 0)
