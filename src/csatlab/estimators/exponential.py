"""An exponential for the inner loops of compiled kernels."""

import math

import numpy as np

from csatlab.estimators.compiled import compiled

_SERIES = tuple(1 / math.factorial(term) for term in range(12))
_ROUNDER = 1.5 * 2**52 + 1023
"""Adding this rounds to a whole number, and leaves it, biased as an exponent, in the low bits."""


@compiled
def exp_of_negative(x: float) -> float:
    """exp(x) to 13 digits, in a form that the compiler vectorises; 0 below -200."""
    held = max(x, -200.0)
    power = np.floor(held * (1 / math.log(2)) + 0.5)
    rest = held - power * math.log(2)
    square, even, odd = rest * rest, _SERIES[10], _SERIES[11]
    for term in range(8, -1, -2):
        even, odd = even * square + _SERIES[term], odd * square + _SERIES[term + 1]
    scale = np.int64(np.float64(power + _ROUNDER).view(np.int64) << 52).view(np.float64)
    return float((even + odd * rest) * scale) if x > -200 else 0.0
