"""Replicates of one cell. Estimates are stored on each method's own scale."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from csatlab.arrays import Floats
from csatlab.errors import InputError
from csatlab.estimators.gme.fit import fit_gme
from csatlab.estimators.gme.result import GmeResult
from csatlab.estimators.pls.fit import fit_pls
from csatlab.estimators.pls.nipals import cross_validated
from csatlab.montecarlo.replicates import Row, attempt
from csatlab.montecarlo.seeds import Replicate
from csatlab.studies.alnasser import design
from csatlab.studies.alnasser.keys import Cell, Pls

GME, BASELINE, PLS, NIPALS = "GME", "Midpoints", "PLS path model", "NIPALS"
STANDARDISED = "standardised_"
"""The prefix of PLS's estimates as its software prints them."""


def simulate(seed: int, cell: Cell, numbers: range) -> Iterator[Row]:
    for number in numbers:
        replicate = design.replicate_of(seed, cell.noise, cell.n, number)
        data = design.draw(cell.noise, cell.n, replicate.rng("data"))
        if cell.pls:
            steps = {PLS: _pls(data, cell.pls), NIPALS: _nipals(data, cell.pls)}
        else:
            steps = {GME: _gme(data, cell, replicate), BASELINE: _baseline(cell)}
        for method, step in steps.items():
            yield {"cell": cell.name, **attempt(replicate, method, step)}


def fit(data: pd.DataFrame, cell: Cell, replicate: Replicate) -> GmeResult:
    settings = cell.gme.model_dump() if cell.gme else {}
    return fit_gme(data, design.MODEL, design.supports(cell), replicate.seed_for(GME), **settings)


def _gme(data: pd.DataFrame, cell: Cell, replicate: Replicate) -> Iterator[Row]:
    result = fit(data, cell, replicate)
    if not result.converged:
        raise InputError("GME did not converge.")
    yield _named(result._best.point.coefficients)
    yield {"entropy_gamma1": result._entropies[design.PATHS.start]}


def _baseline(cell: Cell) -> Iterator[Row]:
    """The default supports are centred on equal weights and loadings, and on paths of zero."""
    default = np.r_[np.full(9, 1 / 3), np.ones(4), np.zeros(3)]
    yield _named(design.midpoints(cell.centre) if cell.centre else default)


def _pls(data: pd.DataFrame, settings: Pls) -> Iterator[Row]:
    """In the indicators' units, with scores of unit variance."""
    result = fit_pls(data, design.MODEL, settings.scheme)
    if not result.converged:
        raise InputError("PLS did not converge.")
    spreads = data.to_numpy().std(axis=0)
    weights, loadings = result._weights, result._loadings
    paths = result._paths[design.MODEL.cells(design.MODEL.paths)]
    own = (weights / spreads)[design.WEIGHTS], (loadings * spreads)[design.LOADINGS]
    yield _named(np.r_[*own, paths])
    usual = np.r_[weights[design.WEIGHTS], loadings[design.LOADINGS], paths]
    yield {STANDARDISED + name: value for name, value in _named(usual).items()}


def _nipals(data: pd.DataFrame, settings: Pls) -> Iterator[Row]:
    """Appendix A has one response: the mean of the y variables, which stands for η.

    A block's slopes are γ times its π, and λ is each y's slope on the mean.
    """
    x, y = np.split(data.to_numpy() - data.to_numpy().mean(axis=0), [9], axis=1)
    eta = y.mean(axis=1)
    slopes, components = cross_validated(x, eta, settings.folds)
    yield {**_named(np.r_[slopes, eta @ y / (eta @ eta), np.ones(3)]), "components": components}


def _named(estimates: Floats) -> Row:
    return dict(zip(design.COLUMNS, estimates, strict=True))
