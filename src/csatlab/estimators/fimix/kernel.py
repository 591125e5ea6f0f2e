"""The compiled EM algorithm for a mixture of structural regressions.

Kernels that call each other stay in this one file: Numba's cache does not notice an edit elsewhere.

`z` is (groups of respondents, variables) in lanes. Its last variable is the constant 1, and spare
lanes are zero throughout. `theta` has a row per segment: the share, the coefficients of all
equations, then a residual variance per equation. `moments[k]` is the cross-product matrix of `z`
weighted by the posterior of segment k.
"""

import math
from typing import NamedTuple

import numpy as np

from csatlab.arrays import Bools, Floats, Ints
from csatlab.estimators.compiled import compiled, inlined
from csatlab.estimators.lanes import (
    LANES,
    add,
    fused,
    if_negative,
    in_lanes,
    larger,
    load,
    repeated,
    store,
    summed,
    zeros_in_lanes,
)
from csatlab.estimators.special import exp_of_negative

VARIANCE_FLOOR = 1e-12
"""Keeps logarithms finite when every segment fits exactly, which the ratio bound allows."""
TILE = 4
_BLOCK = 24
"""So many groups of respondents stay in the processor's cache."""
_EMPTY = 1e-100


class Layout(NamedTuple):
    """Equation m regresses `targets[m]` on `sources[offsets[m]:offsets[m + 1]]`.

    A row of `tiles` is a variable and TILE others, whose products with it some equation uses.
    `nonnegative` marks the coefficients that are held at zero or above. Within an equation no
    variance may be below `ratio` times the largest.
    """

    targets: Ints
    sources: Ints
    offsets: Ints
    tiles: Ints
    nonnegative: Bools
    ratio: float


@compiled
def climb(
    z: Floats, layout: Layout, start: Floats, iterations: int, tolerance: float
) -> tuple[Floats, float, int, bool]:
    """Take up to `iterations` EM steps, until a plain step gains less than `tolerance`.

    Every third step starts from an extrapolation of the last two (SQUAREM; Varadhan and Roland
    2008), and is kept only if it gains. So the likelihood never falls.
    """
    theta = start
    loglik, moments = expect(z, layout, theta)
    previous = earlier = theta
    longest = 2.0
    for used in range(1, iterations + 1):
        if used % 3 == 0:
            leap, length = _extrapolate(earlier, previous, theta, len(layout.sources), longest)
            leap = maximise(layout, expect(z, layout, leap)[1])
            reached, leap_moments = expect(z, layout, leap)
            if reached > loglik:
                theta, loglik, moments = leap, reached, leap_moments
                longest = max(longest, 2 * length)
            else:
                longest = max(2.0, length / 2)
        else:
            earlier, previous, before = previous, theta, loglik
            theta = maximise(layout, moments)
            loglik, moments = expect(z, layout, theta)
            if loglik - before < tolerance:
                return theta, loglik, used, True
    return theta, loglik, iterations, False


@compiled
def expect(z: Floats, layout: Layout, theta: Floats) -> tuple[float, Floats]:
    """The E-step in log space: the log-likelihood, and the moments under the posterior."""
    segments, equations = len(theta), len(layout.targets)
    weights = zeros_in_lanes(min(len(z), _BLOCK), segments)
    sums = zeros_in_lanes(segments, TILE * len(layout.tiles))
    constants = np.empty(segments)
    for k in range(segments):
        constants[k] = math.log(theta[k, 0])
        for m in range(equations):
            constants[k] -= 0.5 * math.log(2 * math.pi * theta[k, m - equations])
    loglik = 0.0
    for first in range(0, len(z), _BLOCK):
        own = z[first : first + _BLOCK]
        _log_joint(own, layout, theta, constants, weights)
        loglik += _normalise(own, weights)
        _accumulate(own, layout.tiles, weights, sums)
    return loglik, _moments(layout.tiles, sums, z.shape[1])


@compiled
def weighted_fit(z: Floats, layout: Layout, weights: Floats) -> Floats:
    """The M-step for given membership weights, (segments, respondents)."""
    sums = zeros_in_lanes(len(weights), TILE * len(layout.tiles))
    _accumulate(z, layout.tiles, in_lanes(weights.T, np.arange(weights.shape[1])), sums)
    return maximise(layout, _moments(layout.tiles, sums, z.shape[1]))


@compiled
def maximise(layout: Layout, moments: Floats) -> Floats:
    """The M-step (Hahn et al., equations 14 and 15), exact under both kinds of constraint."""
    segments, width, equations = len(moments), len(layout.sources), len(layout.targets)
    theta = np.zeros((segments, 1 + width + equations))
    sizes, variances = np.empty(segments), np.empty(segments)
    for k in range(segments):
        sizes[k] = max(moments[k, -1, -1], _EMPTY)
    for m in range(equations):
        first, last = layout.offsets[m], layout.offsets[m + 1]
        for k in range(segments):
            squares = _regress(moments[k], layout, m, theta[k, 1 + first : 1 + last])
            variances[k] = max(squares / sizes[k], VARIANCE_FLOOR)
        low = variance_window(variances, sizes, layout.ratio)
        for k in range(segments):
            theta[k, 1 + width + m] = min(max(variances[k], low), low / layout.ratio)
    total = sizes.sum()
    for k in range(segments):
        theta[k, 0] = sizes[k] / total
    return theta


@compiled
def variance_window(variances: Floats, sizes: Floats, ratio: float) -> float:
    """The `low` for which variances clipped to [low, low / ratio] have the highest likelihood.

    Which variances are clipped changes only where `low` passes a variance or `ratio` times one.
    Between two such points the optimum is a weighted mean, so it is enough to try each stretch.
    """
    smallest = variances.min()
    if smallest >= ratio * variances.max():
        return smallest
    best, lowest_cost = smallest, np.inf
    for point in range(2 * len(variances)):
        probe = variances[point // 2] * (ratio if point % 2 else 1.0) * (1 + 1e-9)
        total = weight = 0.0
        for k in range(len(variances)):
            if variances[k] < probe or ratio * variances[k] > probe:
                total += sizes[k] * variances[k] * (1.0 if variances[k] < probe else ratio)
                weight += sizes[k]
        low, cost = total / weight, 0.0
        for k in range(len(variances)):
            clipped = min(max(variances[k], low), low / ratio)
            cost += sizes[k] * (math.log(clipped) + variances[k] / clipped)
        if cost < lowest_cost:
            best, lowest_cost = low, cost
    return best


@compiled
def _log_joint(z: Floats, layout: Layout, theta: Floats, constants: Floats, out: Floats) -> None:
    """Each segment's log of share times density."""
    targets, sources, offsets = layout.targets, layout.sources, layout.offsets
    for k in range(len(theta)):
        for m in range(len(targets)):
            scale = -0.5 / theta[k, 1 + len(sources) + m]
            for g in range(len(z)):
                miss = -load(z, (g, targets[m]))
                for c in range(np.uint64(offsets[m]), np.uint64(offsets[m + 1])):
                    miss = fused(load(z, (g, sources[c])), theta[k, c + np.uint64(1)], miss)
                so_far = load(out, (g, k)) if m else repeated(constants[k])
                store(out, (g, k), fused(scale * miss, miss, so_far))


@compiled
def _normalise(z: Floats, weights: Floats) -> float:
    """Turn log joint densities into posteriors in place, and return their log-likelihood."""
    tops, product = repeated(0.0), repeated(1.0)
    for g in range(len(z)):
        top, total, present = load(weights, (g, 0)), repeated(0.0), load(z, (g, z.shape[1] - 1))
        for k in range(1, weights.shape[1]):
            top = larger(top, load(weights, (g, k)))
        for k in range(weights.shape[1]):
            own = exp_of_negative(load(weights, (g, k)) - top)
            store(weights, (g, k), own)
            total = total + own
        inverse = 1 / total
        for k in range(weights.shape[1]):
            store(weights, (g, k), load(weights, (g, k)) * inverse)
        tops, product = fused(top, present, tops), product * if_negative(-present, total, 1.0)
    work = np.empty((1, LANES))
    store(work, (0,), product)
    loglik = summed(tops)
    for lane in range(0, LANES, 2):  # totals lie in [1, K], so many can share one logarithm
        loglik += math.log(work[0, lane] * work[0, lane + 1])
    return loglik


@compiled
def _accumulate(z: Floats, tiles: Ints, weights: Floats, sums: Floats) -> None:
    """Add each tile's weighted products to its TILE entries of `sums`."""
    for k in range(len(sums)):
        for t in range(len(tiles)):
            left, a, b, c, d = tiles[t, 0], tiles[t, 1], tiles[t, 2], tiles[t, 3], tiles[t, 4]
            with_a = with_b = with_c = with_d = repeated(0.0)
            for g in range(len(z)):
                weighted = load(weights, (g, k)) * load(z, (g, left))
                with_a = fused(weighted, load(z, (g, a)), with_a)
                with_b = fused(weighted, load(z, (g, b)), with_b)
                with_c = fused(weighted, load(z, (g, c)), with_c)
                with_d = fused(weighted, load(z, (g, d)), with_d)
            for j, lanes in enumerate((with_a, with_b, with_c, with_d)):
                add(sums, (k, TILE * t + j), lanes)


@compiled
def _moments(tiles: Ints, sums: Floats, variables: int) -> Floats:
    moments = np.zeros((len(sums), variables, variables))
    for k in range(len(sums)):
        for t in range(len(tiles)):
            for j in range(TILE):
                a, b = np.uint64(tiles[t, 0]), np.uint64(tiles[t, 1 + j])
                moments[k, a, b] = moments[k, b, a] = summed(load(sums, (k, TILE * t + j)))
    return moments


@compiled
def _regress(moments: Floats, layout: Layout, m: int, beta: Floats) -> float:
    """Write equation m's weighted least squares into `beta`; return its sum of squares."""
    first, size, target = layout.offsets[m], len(beta), layout.targets[m]
    gram, cross = np.empty((size, size)), np.empty(size)
    for a in range(size):
        cross[a] = moments[layout.sources[first + a], target]
        for b in range(size):
            gram[a, b] = moments[layout.sources[first + a], layout.sources[first + b]]
    least_squares(gram, cross, layout.nonnegative[first : first + size], beta)
    squares = moments[target, target]
    for a in range(size):
        squares -= beta[a] * (cross[a] + _slope(gram, cross, beta, a))
    return squares


@compiled
def least_squares(gram: Floats, cross: Floats, nonnegative: Bools, beta: Floats) -> None:
    """Solve the normal equations with some coefficients at zero or above (Lawson and Hanson)."""
    size = len(beta)
    free = np.empty(size, dtype=np.bool_)
    for a in range(size):
        free[a] = True
    _solve(gram, cross, free, beta)
    feasible = True
    for a in range(size):  # those that come out positive are a good guess at the active set
        free[a] = not nonnegative[a] or beta[a] > 0
        feasible &= free[a]
        beta[a] = max(beta[a], 0.0) if nonnegative[a] else beta[a]
    if feasible:
        return
    _descend(gram, cross, nonnegative, free, beta)
    for _ in range(3 * size):
        entering, steepest = -1, 0.0
        for a in range(size):
            if not free[a]:
                slope = _slope(gram, cross, beta, a)
                if slope > max(steepest, 1e-12 * gram[a, a]):
                    entering, steepest = a, slope
        if entering < 0:
            return
        free[entering] = True
        _descend(gram, cross, nonnegative, free, beta)


@compiled
def _descend(gram: Floats, cross: Floats, nonnegative: Bools, free: Bools, beta: Floats) -> None:
    """Move towards the free coefficients' optimum, fixing each one that reaches zero."""
    goal = np.empty(len(beta))
    while True:
        _solve(gram, cross, free, goal)
        step, leaving = 1.0, -1
        for a in range(len(beta)):
            if nonnegative[a] and goal[a] < 0 and beta[a] / (beta[a] - goal[a]) <= step:
                step, leaving = beta[a] / (beta[a] - goal[a]), a
        for a in range(len(beta)):
            beta[a] += step * (goal[a] - beta[a])
            if nonnegative[a] and (a == leaving or beta[a] < 0):
                beta[a] = 0.0
        if leaving < 0:
            return
        free[leaving] = False


@inlined
def _slope(gram: Floats, cross: Floats, beta: Floats, a: int) -> float:
    slope = cross[a]
    for b in range(len(beta)):
        slope -= gram[a, b] * beta[b]
    return slope


@compiled
def _solve(gram: Floats, cross: Floats, free: Bools, beta: Floats) -> None:
    """Cholesky on the free columns. One that depends on earlier ones gets the coefficient 0."""
    size = len(beta)
    lower = np.zeros((size, size))
    for a in range(size):
        pivot, value = gram[a, a], cross[a]
        for b in range(a):
            pivot -= lower[a, b] ** 2
            value -= lower[a, b] * beta[b]
        beta[a] = 0.0
        if free[a] and pivot > 1e-11 * gram[a, a] and pivot > _EMPTY:
            lower[a, a] = math.sqrt(pivot)
            beta[a] = value / lower[a, a]
            for row in range(a + 1, size):
                entry = gram[row, a]
                for b in range(a):
                    entry -= lower[row, b] * lower[a, b]
                lower[row, a] = entry / lower[a, a]
    for a in range(size - 1, -1, -1):
        if lower[a, a] > 0:
            for row in range(a + 1, size):
                beta[a] -= lower[row, a] * beta[row]
            beta[a] /= lower[a, a]


@compiled
def _extrapolate(
    first: Floats, second: Floats, third: Floats, width: int, longest: float
) -> tuple[Floats, float]:
    """Continue the course of three iterates, with shares and variances on the log scale."""
    step, bend = np.empty_like(first), np.empty_like(first)
    steps = bends = 0.0
    for k in range(len(first)):
        for j in range(first.shape[1]):
            a, b, c = first[k, j], second[k, j], third[k, j]
            if j == 0 or j > width:
                a, b, c = math.log(a), math.log(b), math.log(c)
            step[k, j], bend[k, j] = b - a, c - 2 * b + a
            steps += step[k, j] ** 2
            bends += bend[k, j] ** 2
    length = min(max(math.sqrt(steps / (bends + 1e-300)), 1.0), longest)
    leap = np.empty_like(first)
    for k in range(len(first)):
        for j in range(first.shape[1]):
            move = 2 * length * step[k, j] + length**2 * bend[k, j]
            if j == 0 or j > width:
                leap[k, j] = first[k, j] * math.exp(min(max(move, -20.0), 20.0))
            else:
                leap[k, j] = first[k, j] + move
    return leap, length


@compiled
def flaws(
    theta: Floats, grain: Floats, ratio: float, least_share: float
) -> tuple[bool, bool, bool, bool]:
    """Is a variance on its bound, or below `grain`? Is a share tiny? Do two segments coincide?"""
    segments, first = len(theta), theta.shape[1] - len(grain)
    bound = fine = tiny = same = False
    for k in range(segments):
        tiny |= segments > 1 and theta[k, 0] < least_share
        for m in range(len(grain)):
            lowest = max(ratio * theta[:, first + m].max(), VARIANCE_FLOOR)
            bound |= theta[k, first + m] <= lowest * (1 + 1e-6)
            fine |= segments > 1 and theta[k, first + m] < grain[m]
        for other in range(k):
            distance = 0.0
            for j in range(1, theta.shape[1]):
                distance = max(distance, abs(theta[k, j] - theta[other, j]))
            same |= distance < 1e-3
    return bound, fine, tiny, same
