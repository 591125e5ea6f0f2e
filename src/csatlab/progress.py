"""Long loops report their progress here. Nothing is shown unless a caller asks for it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

_T = TypeVar("_T")
Display = Callable[[Collection[Any], str], Iterable[Any]]
_DISPLAY: ContextVar[Display | None] = ContextVar("display", default=None)


def tracked(steps: Collection[_T], label: str) -> Iterable[_T]:
    display = _DISPLAY.get()
    return display(steps, label) if display else steps


@contextmanager
def showing(display: Display | None) -> Iterator[None]:
    token = _DISPLAY.set(display)
    try:
        yield
    finally:
        _DISPLAY.reset(token)
