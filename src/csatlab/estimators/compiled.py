"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

_F = TypeVar("_F", bound=Callable[..., Any])


def compiled(function: _F) -> _F:
    """Without fastmath, under which fresh code rounds differently from that in the cache.

    A search would then end at another optimum in the process that compiled it.
    """
    return numba.njit(cache=True, error_model="numpy")(function)


def inlined(function: _F) -> _F:
    """For a small kernel in an inner loop, where passing arrays would cost more than its work."""
    return numba.njit(inline="always", error_model="numpy")(function)
