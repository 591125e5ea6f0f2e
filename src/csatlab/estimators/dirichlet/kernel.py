"""The compiled inner loop of equation 27."""

import math

import numpy as np

from csatlab.arrays import Floats
from csatlab.estimators.compiled import compiled
from csatlab.estimators.exponential import exp_of_negative
from csatlab.estimators.lanes import dot

_UNDERFLOW = 1e-30


@compiled
def weigh(misses: Floats, times_miss: bool) -> tuple[Floats, float]:
    """Replace standardised misses r, (respondents, draws), by each draw's posterior probability.

    With `times_miss`, that is multiplied by r. Returns each respondent's ln Σ exp(−r²/2), and the
    total of the posterior means of r². A respondent whom every draw misses by far is scaled by the
    nearest one, and so stays finite.
    """
    rows, count = misses.shape
    logs, kernels, squares = np.empty(rows), np.empty(count), 0.0
    ones, leaning = np.ones(count), np.empty(count)
    for i in range(rows):
        r, nearest = misses[i], 0.0
        _kernels(r, nearest, kernels)
        total = dot(kernels, ones)
        if total < _UNDERFLOW:
            nearest = np.abs(r).min() ** 2 / 2
            _kernels(r, nearest, kernels)
            total = dot(kernels, ones)
        logs[i], inverse = math.log(total) - nearest, 1 / total
        for d in range(count):
            leaning[d] = kernels[d] * r[d]
        squares += dot(leaning, r) * inverse
        wanted = leaning if times_miss else kernels
        for d in range(count):
            r[d] = wanted[d] * inverse
    return logs, squares


@compiled
def _kernels(r: Floats, nearest: float, out: Floats) -> None:
    for d in range(len(r)):
        out[d] = exp_of_negative(nearest - r[d] * r[d] / 2)
