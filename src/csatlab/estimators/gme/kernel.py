"""Each respondent's convex dual, and the slopes of its value in the model's coefficients.

Kernels that call each other stay in this one file: Numba's cache does not notice an edit elsewhere.

An unknown is the mean of a distribution on its support. The one with most entropy at a given mean
has probabilities proportional to exp(t × point); t is its *tilt*. Its *deficit* is the entropy
that it lacks against the uniform one.
"""

import math
from typing import NamedTuple

import numpy as np

from csatlab.arrays import Floats, Ints
from csatlab.estimators.compiled import compiled, inlined

_SETTLED = 1e-10
_ITERATIONS = 200


class Supports(NamedTuple):
    """Unknown k has the first `counts[k]` entries of `points[k]`, in rising order."""

    points: Floats
    counts: Ints


@inlined
def tilted(points: Floats, k: int, count: int, t: float) -> tuple[float, float, float]:
    """ln of the mean of exp(t × point), and the tilted mean and variance."""
    end = points[k, count - 1] if t > 0 else points[k, 0]
    total = first = second = 0.0
    for s in range(count):
        gap = points[k, s] - end
        weight = math.exp(t * gap) if gap != 0 else 1.0
        total, first, second = total + weight, first + weight * gap, second + weight * gap * gap
    shift = first / total
    return t * end + math.log(total / count), end + shift, max(second / total - shift**2, 0.0)


@compiled
def moments(supports: Supports, tilts: Floats) -> tuple[Floats, Floats, Floats]:
    """For a tilt per unknown: the deficits, means and variances."""
    deficits, means, variances = np.empty(len(tilts)), np.empty(len(tilts)), np.empty(len(tilts))
    for k in range(len(tilts)):
        log, means[k], variances[k] = tilted(supports.points, k, supports.counts[k], tilts[k])
        deficits[k] = tilts[k] * means[k] - log
    return deficits, means, variances


@compiled
def solve_duals(
    loads: Floats, targets: Floats, supports: Supports, slack: Floats, start: Floats, limit: float
) -> tuple[float, Floats, Floats, Floats]:
    """For each respondent, the errors e of least deficit with [`loads`, I] @ e = their target.

    Newton's method runs on the multipliers, from `start`. Each error also gets a normal part with
    the variance `slack`. Returns the total deficit, the multipliers, the errors and their
    variances. The total is infinite once a respondent's deficit passes `limit`.
    """
    (equations, latents), (points, counts) = loads.shape, supports
    count = latents + equations
    multipliers, total = start.copy(), 0.0
    errors, variances = np.empty((len(targets), count)), np.empty((len(targets), count))
    hessian, step = np.empty((equations, equations)), np.zeros(equations)
    for i in range(len(targets)):
        best, length, gain = -math.inf, 0.0, 0.0
        for _ in range(_ITERATIONS):
            value = 0.0
            for a in range(equations):
                value += (multipliers[i, a] + length * step[a]) * targets[i, a]
            for m in range(count):
                if m < latents:
                    t = 0.0
                    for a in range(equations):
                        t += (multipliers[i, a] + length * step[a]) * loads[a, m]
                else:
                    t = multipliers[i, m - latents] + length * step[m - latents]
                log, mean, variance = tilted(points, m, counts[m], t)
                value -= log + slack[m] * t * t / 2
                errors[i, m], variances[i, m] = mean + slack[m] * t, variance + slack[m]
            if value < best + 1e-4 * length * gain - 1e-13 * abs(best):
                length /= 4
                continue
            if value > limit:
                return math.inf, multipliers, errors, variances
            best, gain = value, 0.0
            for a in range(equations):
                multipliers[i, a] += length * step[a]
                step[a] = targets[i, a] - errors[i, latents + a]
                for b in range(a):
                    hessian[a, b] = 0.0
                hessian[a, a] = variances[i, latents + a]
                for c in range(latents):
                    step[a] -= loads[a, c] * errors[i, c]
                    load = loads[a, c] * variances[i, c]
                    if load != 0:
                        for b in range(a + 1):
                            hessian[a, b] += load * loads[b, c]
            if value < -1e-9:  # worse than no multipliers at all
                for a in range(equations):
                    step[a] = -multipliers[i, a]
                length = 1.0
                continue
            length, gain = 1.0, _solve(hessian, step)
            if gain < _SETTLED:
                break
        for a in range(equations):  # the last step is small enough to be taken linearly
            multipliers[i, a] += length * step[a]
            errors[i, latents + a] += length * step[a] * variances[i, latents + a]
            for c in range(latents):
                errors[i, c] += length * step[a] * loads[a, c] * variances[i, c]
        total += best + length * gain / 2
    return total, multipliers, errors, variances


@compiled
def slopes(
    effects: Floats, rows: Ints, sources: Ints, values: Floats, tilts: Floats, variances: Floats
) -> tuple[Floats, Floats, Floats]:
    """The gradient of the errors' total deficit, and its Hessian at fixed latent values.

    Optimising those takes from the Hessian the cross-products of the third result's rows.

    Coefficient k takes itself times `values[:, sources[k]]` from the error `rows[k]`. The first
    values are the latent ones, and `effects` is (errors, latent values).
    """
    count, (errors, latents) = len(rows), effects.shape
    gradient, hessian = np.zeros(count), np.zeros((count, count))
    inner, cross = np.empty((latents, latents)), np.empty((len(values), latents, count))
    precision, weighted = np.empty(errors), np.empty(count)
    for i in range(len(values)):
        for m in range(errors):
            precision[m] = 1 / variances[i, m]
        for c in range(latents):
            for d in range(c + 1):
                entry = 0.0
                for m in range(errors):
                    entry += effects[m, c] * precision[m] * effects[m, d]
                inner[c, d] = entry
        _factor(inner)
        for k in range(count):
            m, value = rows[k], values[i, sources[k]]
            gradient[k] -= tilts[i, m] * value
            weighted[k] = precision[m] * value
            for j in range(k + 1):
                if rows[j] == m:
                    hessian[k, j] += weighted[j] * value
            for c in range(latents):
                entry = weighted[k] * effects[m, c] + (sources[k] == c) * tilts[i, m]
                for d in range(c):
                    entry -= inner[c, d] * cross[i, d, k]
                cross[i, c, k] = entry * inner[c, c]
    for k in range(count):
        for j in range(k):
            hessian[j, k] = hessian[k, j]
    return gradient, hessian, cross


@inlined
def _factor(matrix: Floats) -> None:
    """Cholesky's factor in place of the lower triangle, with its diagonal inverted."""
    for a in range(len(matrix)):
        for b in range(a + 1):
            rest = matrix[a, b]
            for c in range(b):
                rest -= matrix[a, c] * matrix[b, c]
            if a == b:
                matrix[a, a] = 1 / math.sqrt(max(rest, 1e-14 * matrix[a, a]))
            else:
                matrix[a, b] = rest * matrix[b, b]


@inlined
def _solve(matrix: Floats, right: Floats) -> float:
    """Solve in place, and return the product of the solution with the right-hand side."""
    _factor(matrix)
    product = 0.0
    for a in range(len(right)):
        for b in range(a):
            right[a] -= matrix[a, b] * right[b]
        right[a] *= matrix[a, a]
        product += right[a] ** 2
    for a in range(len(right) - 1, -1, -1):
        for b in range(a + 1, len(right)):
            right[a] -= matrix[b, a] * right[b]
        right[a] *= matrix[a, a]
    return product
