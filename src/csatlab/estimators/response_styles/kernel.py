"""The compiled ECM algorithm for a joint mixture of threshold sets and belief segments.

Kernels that call each other stay in this one file: Numba's cache does not notice an edit elsewhere.

A *component* is a pair of a style and a belief segment. A *cell* is a distinct row of the design:
an item, or an item with one pattern of respondent covariates. `codes` is (respondents, items) and
holds cell × categories + category; a missing answer has the first code beyond those. Arrays in
lanes have component c at [c // LANES, :, c % LANES]. Spare lanes have a share of zero.

`theta` holds the components' shares; then for each style its first threshold and the gaps to the
next ones; then for each belief segment its means and its covariates' coefficients.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from csatlab.arrays import Bools, Floats, Ints
from csatlab.estimators.compiled import compiled
from csatlab.estimators.lanes import (
    LANES,
    add,
    if_negative,
    in_lanes,
    larger,
    load,
    repeated,
    store,
    summed,
    zeros_in_lanes,
)
from csatlab.estimators.special import normal

Codes = NDArray[np.uint32]
MIN_GAP = 1e-6
"""Thresholds stay this far apart, so a category that a style never uses keeps a probability."""
MIN_PROBABILITY = 1e-25
_MIN_SHARE = 1e-40
_RUN = 10
"""So many probabilities can be multiplied without underflow."""
_BLOCK = 64
_RIDGE = 1e-8
_LONGEST_STEP = 1.0


class Layout(NamedTuple):
    """Component c pairs `style[c]` with `belief[c]`. Cell u has the mean numbered `mean[u]`.

    The means of a belief segment that is `anchored` add up to zero.
    """

    style: Ints
    belief: Ints
    mean: Ints
    covariates: Floats
    anchored: Bools
    styles: int
    categories: int
    independent: bool
    penalty: float


class Table(NamedTuple):
    """In lanes: the `probability` of each code, and the threshold above its category.

    `edge` is that threshold less the cell's mean, and `density` the normal density there. Both are
    zero for the last category.
    """

    probability: Floats
    edge: Floats
    density: Floats


class Expectation(NamedTuple):
    """`value` is the penalised lnL. `counts` has the shape of `table.probability`."""

    value: float
    table: Table
    counts: Floats
    sizes: Floats


@compiled
def climb(
    codes: Codes, layout: Layout, start: Floats, iterations: int, tolerance: float
) -> tuple[Floats, float, int, bool]:
    """Take up to `iterations` steps, until a plain one gains less than `tolerance` of the value.

    Every third step is extrapolated from the last two (SQUAREM; Varadhan and Roland 2008), and
    kept only if it gains. So the penalised likelihood never falls.
    """
    theta = previous = earlier = start
    unwanted = np.empty((0, 0))
    state = expect(codes, layout, theta, unwanted)
    longest = 2.0
    for used in range(1, iterations + 1):
        if used % 3 == 0:
            leap, length = _extrapolate(layout, earlier, previous, theta, longest)
            landed = expect(codes, layout, leap, unwanted)
            if landed.value <= state.value:
                leap = maximise(layout, leap, landed.table, landed.counts, landed.sizes, 1.0)
                landed = expect(codes, layout, leap, unwanted)
            if landed.value > state.value:
                theta, state, longest = leap, landed, max(longest, 2 * length)
            else:
                longest = max(2.0, length / 2)
        else:
            earlier, previous, before = previous, theta, state.value
            theta, state = _step(codes, layout, theta, state)
            if state.value - before < tolerance * (abs(before) + 0.1):
                return theta, state.value, used, True
    return theta, state.value, iterations, False


@compiled
def _step(
    codes: Codes, layout: Layout, theta: Floats, state: Expectation
) -> tuple[Floats, Expectation]:
    """One ECM cycle, shortened until it does not lose."""
    length = 1.0
    while length > 1e-6:
        moved = maximise(layout, theta, state.table, state.counts, state.sizes, length)
        reached = expect(codes, layout, moved, np.empty((0, 0)))
        if reached.value >= state.value:
            return moved, reached
        length /= 3
    return theta, state


@compiled
def from_partition(codes: Codes, layout: Layout, theta: Floats, components: Ints) -> Floats:
    """Move `theta` to the fit that takes each respondent's component as known.

    Every component gets a little of everyone, so that no answer becomes impossible in it.
    """
    count, rows = len(layout.style), len(layout.mean) * layout.categories + 1
    counts, sizes = zeros_in_lanes(-(-count // LANES), rows), np.ones(count)
    everyone = np.zeros(rows)
    for i, c in enumerate(components):
        sizes[c] += 1
        for j in range(codes.shape[1]):
            counts[c // LANES, codes[i, j], c % LANES] += 1
            everyone[codes[i, j]] += 1
    for c in range(count):
        for row in range(rows):
            counts[c // LANES, row, c % LANES] += everyone[row] / len(codes)
    for _ in range(3):
        theta = maximise(layout, theta, tabulate(layout, theta), counts, sizes, 1.0)
    return theta


@compiled
def expect(codes: Codes, layout: Layout, theta: Floats, posterior: Floats) -> Expectation:
    """The E-step, which also fills `posterior` unless that is empty.

    Probabilities are multiplied, which needs no exponentials, and rescaled after each run of items.
    """
    table, count, items = tabulate(layout, theta), len(layout.style), codes.shape[1]
    p, groups = table.probability, len(table.probability)
    counts, w = zeros_in_lanes(groups, p.shape[1]), zeros_in_lanes(groups, _BLOCK)
    shares = in_lanes(theta[:count].reshape((count, 1)), np.arange(count))
    totals = zeros_in_lanes(1, _BLOCK)
    loglik = 0.0
    for block in range(0, len(codes), _BLOCK):
        rows = min(_BLOCK, len(codes) - block)
        for first in range(0, items, _RUN):
            for g in range(groups):
                for i in range(rows):
                    joint = load(w, (g, i)) * totals[0, i, 0] if first else load(shares, (g, 0))
                    for j in range(first, min(first + _RUN, items)):
                        joint = joint * load(p, (g, codes[block + i, np.uint32(j)]))
                    store(w, (g, i), joint)
            loglik += _invert_totals(w, rows, totals)
        for g in range(groups):
            for i in range(rows):
                own = load(w, (g, i)) * totals[0, i, 0]
                for j in range(items):
                    add(counts, (g, codes[block + i, j]), own)
        for c in range(posterior.shape[1]):
            for i in range(rows):
                posterior[block + i, c] = w[c // LANES, i, c % LANES] * totals[0, i, 0]
    sizes = np.zeros(count)
    for c in range(count):
        for row in range(p.shape[1]):
            sizes[c] += counts[c // LANES, row, c % LANES] / items
    value = loglik - layout.penalty * roughness(thresholds(layout, theta))
    return Expectation(value, table, counts, sizes)


@compiled
def _invert_totals(w: Floats, rows: int, totals: Floats) -> float:
    logarithm, product = 0.0, 1.0
    for i in range(rows):
        lanes = load(w, (0, i))
        for g in range(1, len(w)):
            lanes = lanes + load(w, (g, i))
        total = summed(lanes)
        totals[0, i, 0] = 1 / total
        if product * total < 1e-290:
            logarithm, product = logarithm + math.log(product), 1.0
        product *= total
    return logarithm + math.log(product)


@compiled
def parts(layout: Layout, theta: Floats) -> tuple[Floats, Floats, Floats]:
    """Views of the shares, the gaps (a row per style) and the coefficients (a row per belief)."""
    count, steps, beliefs = len(layout.style), layout.categories - 1, len(layout.anchored)
    end = count + layout.styles * steps
    coefficients = theta[end:].reshape((beliefs, (len(theta) - end) // beliefs))
    return theta[:count], theta[count:end].reshape((layout.styles, steps)), coefficients


@compiled
def thresholds(layout: Layout, theta: Floats) -> Floats:
    cuts = parts(layout, theta)[1].copy()
    for r in range(len(cuts)):
        for k in range(1, cuts.shape[1]):
            cuts[r, k] += cuts[r, k - 1]
    return cuts


@compiled
def cell_means(layout: Layout, theta: Floats) -> Floats:
    """x'β, as (beliefs, cells)."""
    coefficients, (cells, extra) = parts(layout, theta)[2], layout.covariates.shape
    means = np.empty((len(coefficients), cells))
    for b in range(len(means)):
        for u in range(cells):
            means[b, u] = coefficients[b, layout.mean[u]]
            for q in range(extra):
                means[b, u] += layout.covariates[u, q] * coefficients[b, q - extra]
    return means


@compiled
def tabulate(layout: Layout, theta: Floats) -> Table:
    cuts = in_lanes(thresholds(layout, theta), layout.style)
    means = in_lanes(cell_means(layout, theta), layout.belief)
    categories, missing = layout.categories, len(layout.mean) * layout.categories
    probability = zeros_in_lanes(len(cuts), missing + 1)
    edge, density = zeros_in_lanes(len(cuts), missing), zeros_in_lanes(len(cuts), missing)
    for g in range(len(cuts)):
        store(probability, (g, missing), repeated(1.0))
        for u in range(len(layout.mean)):
            below = side = repeated(0.0)
            for k in range(categories):
                place, tail, upper = (g, u * categories + k), repeated(0.0), repeated(1.0)
                if k < categories - 1:
                    x = load(cuts, (g, k)) - load(means, (g, u))
                    tail, height = normal(x)
                    upper = if_negative(x, 0.0, 1.0)
                    store(edge, place, x)
                    store(density, place, height)
                store(probability, place, larger(upper - side + tail - below, MIN_PROBABILITY))
                below, side = tail, upper
    return Table(probability, edge, density)


@compiled
def roughness(cuts: Floats) -> float:
    """The sum of squared differences between adjacent categories' standard normal masses."""
    total = 0.0
    for r in range(len(cuts)):
        for difference in _mass_differences(cuts[r]):
            total += difference * difference
    return total


@compiled
def _mass_differences(cuts: Floats) -> Floats:
    differences = np.zeros(len(cuts))
    differences[-1] = 1.0
    for k in range(len(cuts)):
        cumulative = math.erfc(-cuts[k] / math.sqrt(2)) / 2
        for m in range(max(k - 1, 0), min(k + 2, len(cuts))):
            differences[m] += (-2 if m == k else 1) * cumulative
    return differences


@compiled
def maximise(
    layout: Layout, theta: Floats, table: Table, counts: Floats, sizes: Floats, length: float
) -> Floats:
    """The shares, then a Newton step for the thresholds, then one for the coefficients.

    Only the expected counts enter, so the cost does not depend on the number of respondents.
    """
    moved = theta.copy()
    shares, gaps, coefficients = parts(layout, moved)
    _set_shares(layout, sizes, shares)
    cuts, (gradients, curvatures) = (
        thresholds(layout, theta),
        _threshold_slopes(layout, table, counts),
    )
    for r in range(layout.styles):
        _add_penalty(cuts[r], layout.penalty, gradients[r], curvatures[r])
        _move_gaps(gaps[r], gradients[r], curvatures[r], length)
    slopes, bends = _mean_slopes(layout, tabulate(layout, moved), counts)
    for b, anchored in enumerate(layout.anchored):
        _move_coefficients(layout, coefficients[b], anchored, slopes[b], bends[b], length)
    return moved


@compiled
def _set_shares(layout: Layout, sizes: Floats, shares: Floats) -> None:
    by_style, by_belief, total = np.zeros(layout.styles), np.zeros(len(layout.anchored)), 0.0
    for c in range(len(sizes)):
        by_style[layout.style[c]] += sizes[c]
        by_belief[layout.belief[c]] += sizes[c]
        total += sizes[c]
    for c in range(len(sizes)):
        product = by_style[layout.style[c]] * by_belief[layout.belief[c]] / total
        shares[c] = max((product if layout.independent else sizes[c]) / total, _MIN_SHARE)


@compiled
def _threshold_slopes(layout: Layout, table: Table, counts: Floats) -> tuple[Floats, Floats]:
    """By style: the gradient of the expected lnL in its thresholds, and the negative Hessian."""
    probability, edge, density = table
    categories, sums = layout.categories, zeros_in_lanes(3, len(counts))
    gradient = np.zeros((layout.styles, categories - 1))
    curvature = np.zeros((layout.styles, categories - 1, categories - 1))
    for k in range(categories - 1):
        for g in range(len(counts)):
            slope = bend = cross = repeated(0.0)
            for u in range(len(layout.mean)):
                under, over = (g, u * categories + k), (g, u * categories + k + 1)
                x, height = load(edge, under), load(density, under)
                upper, inverse = height / load(probability, under), 1 / load(probability, over)
                lower = height * inverse
                rise, fall = load(counts, under) * upper, load(counts, over) * lower
                slope = slope + (rise - fall)
                bend = bend + (rise * larger(upper + x, 0.0) + fall * larger(lower - x, 0.0))
                cross = cross + fall * load(density, over) * inverse
            for row, lanes in enumerate((slope, bend, cross)):
                store(sums, (row, g), lanes)
        for c, r in enumerate(layout.style):
            g, lane = divmod(c, LANES)
            gradient[r, k] += sums[0, g, lane]
            curvature[r, k, k] += sums[1, g, lane]
            if k < categories - 2:
                curvature[r, k + 1, k] -= sums[2, g, lane]
                curvature[r, k, k + 1] -= sums[2, g, lane]
    return gradient, curvature


@compiled
def _add_penalty(cuts: Floats, weight: float, gradient: Floats, curvature: Floats) -> None:
    """The penalty is not concave. Its second-order terms enter by size, so that steps ascend."""
    differences, count, density = _mass_differences(cuts), len(cuts), np.empty(len(cuts))
    for k in range(count):
        density[k] = math.exp(-cuts[k] * cuts[k] / 2) / math.sqrt(2 * math.pi)
    for m in range(count):
        for k in range(max(m - 1, 0), min(m + 2, count)):
            slope = (-2 if k == m else 1) * density[k]
            gradient[k] -= 2 * weight * differences[m] * slope
            for j in range(max(m - 1, 0), min(m + 2, count)):
                curvature[k, j] += 2 * weight * slope * (-2 if j == m else 1) * density[j]
    for k in range(count):
        pull = 0.0
        for m in range(max(k - 1, 0), min(k + 2, count)):
            pull += (-2 if m == k else 1) * differences[m]
        curvature[k, k] += 2 * weight * abs(pull * cuts[k]) * density[k] + _RIDGE


@compiled
def _move_gaps(gaps: Floats, gradient: Floats, curvature: Floats, length: float) -> None:
    """A Newton step inside a box: no gap loses over nine tenths, and nothing moves far."""
    count = len(gaps)
    for k in range(count - 2, -1, -1):  # a gap moves every threshold above it
        gradient[k] += gradient[k + 1]
        for j in range(count):
            curvature[k, j] += curvature[k + 1, j]
    for k in range(count - 2, -1, -1):
        for j in range(count):
            curvature[j, k] += curvature[j, k + 1]
    lowest = np.full(count, -_LONGEST_STEP)
    for k in range(1, count):
        lowest[k] = min(max(-0.9 * gaps[k], MIN_GAP - gaps[k], -_LONGEST_STEP), 0.0)
    step = _boxed_step(gradient, curvature, lowest)
    for k in range(count):
        gaps[k] += length * step[k]


@compiled
def _boxed_step(gradient: Floats, curvature: Floats, lowest: Floats) -> Floats:
    """Walk towards the quadratic's top, holding each coordinate at the first bound it meets."""
    count = len(gradient)
    step, held = np.zeros(count), np.zeros(count, dtype=np.bool_)
    for k in range(count):
        held[k] = lowest[k] > -1e-12 and gradient[k] < 0
    for _ in range(count):
        system, direction = curvature.copy(), gradient.copy()
        for k in range(count):
            for j in range(count):
                direction[k] -= curvature[k, j] * step[j]
                if held[k] or held[j]:
                    system[k, j] = 1.0 * (k == j)
            direction[k] *= not held[k]
        _solve(system, direction)
        reach, blocking = 1.0, -1
        for k in range(count):
            room = (lowest[k] if direction[k] < 0 else _LONGEST_STEP) - step[k]
            if abs(direction[k]) * reach > abs(room):
                reach, blocking = abs(room / direction[k]), k
        for k in range(count):
            step[k] += reach * direction[k]
        if blocking < 0:
            break
        held[blocking] = True
    return step


@compiled
def _mean_slopes(layout: Layout, table: Table, counts: Floats) -> tuple[Floats, Floats]:
    """The first and the negative second derivative in each mean, as (beliefs, cells)."""
    probability, edge, density = table
    categories, cells = layout.categories, len(layout.mean)
    slopes, bends = zeros_in_lanes(len(counts), cells), zeros_in_lanes(len(counts), cells)
    for g in range(len(counts)):
        for u in range(cells):
            slope = bend = below = moment_below = repeated(0.0)
            for k in range(categories):
                place = g, u * categories + k
                n, inverse = load(counts, place), 1 / load(probability, place)
                above = load(density, place)
                pull, moment = (below - above) * inverse, load(edge, place) * above
                slope = slope + n * pull
                bend = bend + n * larger(pull * pull + (moment - moment_below) * inverse, 0.0)
                below, moment_below = above, moment
            store(slopes, (g, u), slope)
            store(bends, (g, u), bend)
    sums = np.zeros((2, len(layout.anchored), cells))
    for c, b in enumerate(layout.belief):
        for u in range(cells):
            sums[0, b, u] += slopes[c // LANES, u, c % LANES]
            sums[1, b, u] += bends[c // LANES, u, c % LANES]
    return sums[0], sums[1]


@compiled
def _move_coefficients(
    layout: Layout, row: Floats, anchored: bool, gradient: Floats, weight: Floats, length: float
) -> None:
    """A Newton step. The means' block is diagonal and is eliminated, so items cost linear time."""
    x, extra = layout.covariates, layout.covariates.shape[1]
    count = len(row) - extra
    diagonal, border = np.full(count, _RIDGE), np.zeros((extra + 1, count))
    system, step = np.zeros((extra, extra)), np.zeros(len(row))
    for u in range(len(x)):
        diagonal[layout.mean[u]] += weight[u]
        border[extra, layout.mean[u]] += gradient[u]
        for q in range(extra):
            border[q, layout.mean[u]] += weight[u] * x[u, q]
            step[count + q] += gradient[u] * x[u, q]
            for s in range(extra):
                system[q, s] += weight[u] * x[u, q] * x[u, s]
    solved = border.copy()
    for q in range(extra + 1):
        _solve_means(diagonal, anchored, solved[q])
    for q in range(extra):
        system[q, q] += _RIDGE
        for j in range(count):
            step[count + q] -= border[q, j] * solved[extra, j]
            for s in range(extra):
                system[q, s] -= border[q, j] * solved[s, j]
    _solve(system, step[count:])
    for j in range(count):
        step[j] = solved[extra, j]
        for q in range(extra):
            step[j] -= solved[q, j] * step[count + q]
    largest = _LONGEST_STEP
    for change in step:
        largest = max(largest, abs(change))
    for j in range(len(row)):
        row[j] += length * _LONGEST_STEP / largest * step[j]
    if anchored:  # against the drift of rounding errors, which extrapolation magnifies
        level = row[:count].sum() / count
        for j in range(count):
            row[j] -= level


@compiled
def _solve_means(diagonal: Floats, anchored: bool, right: Floats) -> None:
    """Divide by the diagonal, in place; if `anchored`, subject to a sum of zero."""
    total = precision = 0.0
    for j in range(len(right)):
        total, precision = total + right[j] / diagonal[j], precision + 1 / diagonal[j]
    for j in range(len(right)):
        right[j] = (right[j] - anchored * total / precision) / diagonal[j]


@compiled
def _solve(system: Floats, right: Floats) -> None:
    """Solve a small positive definite system in place, by elimination."""
    count = len(right)
    for k in range(count):
        system[k, k] = max(system[k, k], _RIDGE)
        for i in range(k + 1, count):
            factor = system[i, k] / system[k, k]
            right[i] -= factor * right[k]
            for j in range(k + 1, count):
                system[i, j] -= factor * system[k, j]
    for k in range(count - 1, -1, -1):
        for j in range(k + 1, count):
            right[k] -= system[k, j] * right[j]
        right[k] /= system[k, k]


@compiled
def _extrapolate(
    layout: Layout, first: Floats, second: Floats, third: Floats, longest: float
) -> tuple[Floats, float]:
    """SQUAREM's leap, with shares and gaps kept positive; and its step length."""
    speed = bend = 0.0
    for j in range(len(first)):
        speed += (second[j] - first[j]) ** 2
        bend += (third[j] - 2 * second[j] + first[j]) ** 2
    length = min(max(math.sqrt(speed / (bend + 1e-300)), 1.0), longest)
    leap = np.empty(len(first))
    for j in range(len(first)):
        turn = third[j] - 2 * second[j] + first[j]
        leap[j] = first[j] + 2 * length * (second[j] - first[j]) + length**2 * turn
    shares, gaps, _ = parts(layout, leap)
    last_gaps = parts(layout, third)[1]
    for c in range(len(shares)):
        shares[c] = max(shares[c], third[c] / 10)
    _set_shares(layout, shares.copy(), shares)
    for r in range(len(gaps)):
        for k in range(1, gaps.shape[1]):
            gaps[r, k] = max(gaps[r, k], last_gaps[r, k] / 10, MIN_GAP)
    return leap, length
