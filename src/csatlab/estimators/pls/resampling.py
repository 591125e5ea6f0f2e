"""Refit a PLS model under many sets of row weights at once."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from csatlab.arrays import Bools, Floats
from csatlab.estimators.pls import algorithm
from csatlab.estimators.pls.result import PLSResult

FAILURES = ("constant indicator", "collinear indicators", "no convergence", "collinear predictors")
_BATCH_VALUES = 4_000_000


@dataclass(frozen=True, eq=False)
class Refits:
    """A solution for every sample. Where `failure` is not empty, its numbers mean nothing."""

    corr: Floats
    solution: algorithm.Solution
    failure: NDArray[np.str_]


def batches(pls: PLSResult, samples: int) -> Iterator[range]:
    """Split sample numbers into batches whose working arrays stay near 32 MB."""
    rows, items = pls.data.shape
    size = max(1, _BATCH_VALUES // (max(rows, items) * items))
    for start in range(0, samples, size):
        yield range(start, min(start + size, samples))


def refit(pls: PLSResult, counts: Floats) -> Refits:
    """Fit the model to samples in which row i appears counts[sample, i] times."""
    model = pls.model
    corr, constant = _correlations(pls.data.to_numpy(), counts)
    collinear = np.zeros(len(corr), dtype=bool)
    for _, block in algorithm.formative_blocks(model):
        collinear |= algorithm.singular(corr, block)
    corr[constant | collinear] = pls._corr  # a stand-in keeps the batch's algebra finite
    solution = algorithm.solve(corr, model, pls.scheme, pls.tolerance, pls.max_iterations)
    dependent = np.any(
        [algorithm.singular(solution.correlations, sources) for _, sources in model.regressions],
        axis=0,
    )
    failure = np.select([constant, collinear, ~solution.converged, dependent], FAILURES, "")
    return Refits(corr, solution, failure)


def _correlations(values: Floats, counts: Floats) -> tuple[Floats, Bools]:
    """Each sample's correlations, after replacing gaps by that sample's own means."""
    seen = ~np.isnan(values)
    standard = np.nan_to_num((values - np.nanmean(values, axis=0)) / np.nanstd(values, axis=0))
    means = counts @ standard / np.maximum(counts @ seen, 1)
    deviations = standard - means[:, None, :]
    deviations *= np.sqrt(counts)[:, :, None]
    if not seen.all():
        deviations *= seen
    products = deviations.transpose(0, 2, 1) @ deviations
    squares = np.diagonal(products, axis1=1, axis2=2)
    constant = squares < 1e-16 * len(values)
    roots = np.sqrt(np.where(constant, 1.0, squares))
    return products / (roots[:, :, None] * roots[:, None, :]), constant.sum(axis=1) > 0
