"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

_F = TypeVar("_F", bound=Callable[..., Any])
_FAST = {"reassoc", "contract", "nsz", "arcp"}


def compiled(function: _F) -> _F:
    """Sums may be reordered, but infinities and NaN keep their meaning."""
    return numba.njit(cache=True, fastmath=_FAST, error_model="numpy")(function)


def inlined(function: _F) -> _F:
    """For a small kernel in an inner loop, where passing arrays would cost more than its work."""
    return numba.njit(inline="always", fastmath=_FAST, error_model="numpy")(function)
