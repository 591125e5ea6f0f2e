"""The PLS iteration (Lohmöller 1989) on a stack of correlation matrices.

Scores are linear in the standardised indicators, so every step needs only the indicators'
correlations. The first axis of each array runs over samples: one for a fit, many for a bootstrap.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from csatlab.arrays import Bools, Floats, Ints
from csatlab.estimators.path_model import PathModel

Scheme = Literal["path", "factor", "centroid"]
SINGULAR = 1e-10
"""A correlation matrix with an eigenvalue below this counts as singular."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Outer weights, (samples, indicators), and the correlations that follow from them."""

    weights: Floats
    cross_loadings: Floats
    correlations: Floats
    iterations: Ints
    converged: Bools


def membership(model: PathModel) -> Floats:
    """Indicators by constructs: 1 where the indicator belongs to the construct."""
    sizes = [len(construct.indicators) for construct in model.constructs]
    return np.repeat(np.eye(len(sizes)), sizes, axis=0)


def solve(
    corr: Floats, model: PathModel, scheme: Scheme, tolerance: float, max_iterations: int
) -> Solution:
    """Iterate from equal weights until no weight moves by `tolerance`.

    A sample stops when it has converged, so its result does not depend on its companions.
    One whose weights vanish, because a block is unrelated to its neighbours, ends as NaN.
    One that swings between two states stops early, at the state where it would have ended.
    """
    member = membership(model)
    iterations = np.zeros(len(corr), dtype=np.int64)
    converged = np.zeros(len(corr), dtype=bool)
    weights = _unit_variance(_first_weights(corr, member), corr, member)
    active, current, earlier = np.arange(len(corr)), corr, np.full_like(weights, np.inf)
    for iteration in range(1, max_iterations + 1):
        updated = _step(weights[active], current, member, model, scheme)
        change = np.abs(updated - weights[active]).max(axis=1)
        cycling = (np.abs(updated - earlier[active]).max(axis=1) < 1e-12) & (change > 1e-4)
        earlier[active] = weights[active]
        weights[active], iterations[active] = updated, iteration
        converged[active] = change < tolerance
        moving = (change >= tolerance) & ~(cycling & ((max_iterations - iteration) % 2 == 0))
        if not moving.any():
            break
        if not moving.all():
            active, current = active[moving], current[moving]
    return Solution(weights, *_correlations(weights, corr, member), iterations, converged)


def own_loadings(cross_loadings: Floats, member: Floats) -> Floats:
    return cross_loadings[..., np.arange(len(member)), member.argmax(axis=1)]


def aligned(solution: Solution, loadings: Floats, member: Floats) -> Solution:
    """Turn round each score whose loadings have a negative inner product with `loadings`."""
    agreement = (own_loadings(solution.cross_loadings, member) * loadings) @ member
    signs = np.where(agreement < 0, -1.0, 1.0)
    return Solution(
        solution.weights * (signs @ member.T),
        solution.cross_loadings * signs[:, None, :],
        solution.correlations * signs[:, None, :] * signs[:, :, None],
        solution.iterations,
        solution.converged,
    )


def path_matrix(correlations: Floats, model: PathModel) -> Floats:
    """OLS coefficients of the structural model, (samples, source, target)."""
    paths = np.zeros_like(correlations)
    for target, sources in model.regressions:
        among = correlations[:, sources][:, :, sources]
        paths[:, sources, target] = _regress(among, correlations[:, sources, target])
    return paths


def singular(corr: Floats, members: list[int] | slice) -> Bools:
    """Whether the chosen variables are collinear, for each sample.

    The other eigenvalues' product is below e, so the determinant rules out most samples cheaply.
    """
    among = np.nan_to_num(corr[:, members][:, :, members])
    suspect = np.linalg.det(among) < 3 * SINGULAR
    suspect[suspect] = np.linalg.eigvalsh(among[suspect])[:, 0] < SINGULAR
    return suspect


def formative_blocks(model: PathModel) -> list[tuple[str, slice]]:
    pairs = zip(model.constructs, model.blocks, strict=True)
    return [(construct.name, block) for construct, block in pairs if construct.mode == "B"]


def _step(
    weights: Floats, corr: Floats, member: Floats, model: PathModel, scheme: Scheme
) -> Floats:
    cross_loadings, correlations = _correlations(weights, corr, member)
    inner = _inner_weights(correlations, model, scheme)
    updated = own_loadings(cross_loadings @ inner, member)
    for _, block in formative_blocks(model):
        updated[:, block] = _regress(corr[:, block, block], updated[:, block])
    updated[:, member @ member.sum(axis=0) == 1] = 1.0  # a single item is its own score
    return _unit_variance(updated, corr, member)


def _inner_weights(correlations: Floats, model: PathModel, scheme: Scheme) -> Floats:
    """The weight of each neighbour (rows) in each construct's inner estimate (columns)."""
    arrows = np.zeros(correlations.shape[1:])
    for target, sources in model.regressions:
        arrows[sources, target] = 1.0
    if scheme == "path":
        return path_matrix(correlations, model) + correlations * arrows.T
    return (np.sign(correlations) if scheme == "centroid" else correlations) * (arrows + arrows.T)


def _first_weights(corr: Floats, member: Floats) -> Floats:
    """Equal weights, or the first indicator alone where a block's indicators cancel exactly."""
    cancels = ((corr @ member) * member).sum(axis=1) < SINGULAR
    return np.where(cancels @ member.T > 0, _first_indicators(member).sum(axis=1), 1.0)


def _first_indicators(member: Floats) -> Floats:
    return member * (member.cumsum(axis=0) == 1)


def _unit_variance(weights: Floats, corr: Floats, member: Floats) -> Floats:
    """Scale weights to scores of variance 1 whose loadings have a positive sum.

    Where the loadings sum to zero, the first indicator's is made positive.
    """
    covariances = own_loadings(corr @ _as_matrix(weights, member), member)
    variances = (weights * covariances) @ member
    deviations = np.sqrt(np.where(variances > 1e-24, variances, np.nan))
    total = covariances @ member
    first = covariances @ _first_indicators(member)
    lead = np.where(np.abs(total) > 1e-9 * deviations, total, first)
    return weights * (np.where(lead < 0, -1.0, 1.0) / deviations)[:, member.argmax(axis=1)]


def _correlations(weights: Floats, corr: Floats, member: Floats) -> tuple[Floats, Floats]:
    matrix = _as_matrix(weights, member)
    cross_loadings = corr @ matrix
    return cross_loadings, matrix.transpose(0, 2, 1) @ cross_loadings


def _as_matrix(weights: Floats, member: Floats) -> Floats:
    """Each weight in its construct's column."""
    matrix = np.zeros((len(weights), *member.shape))
    matrix[:, np.arange(len(member)), member.argmax(axis=1)] = weights
    return matrix


def _regress(among: Floats, with_target: Floats) -> Floats:
    if among.shape[-1] == 1:
        return with_target / among[..., 0]
    try:
        solved = np.linalg.solve(among, with_target[..., None])
    except np.linalg.LinAlgError:  # one singular sample must not stop the rest; callers flag it
        solved = np.linalg.pinv(np.nan_to_num(among)) @ with_target[..., None]
    return np.asarray(solved[..., 0], dtype=float)
