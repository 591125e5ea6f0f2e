"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

_F = TypeVar("_F", bound=Callable[..., Any])


def compiled(function: _F) -> _F:
    """Sums may be reordered, but infinities and NaN keep their meaning."""
    fast = {"reassoc", "contract", "nsz", "arcp"}
    return numba.njit(cache=True, fastmath=fast, error_model="numpy")(function)
