"""Table 3's rounding study, and the comparison of weight predictors on the same samples."""

from collections.abc import Iterator
from typing import get_args

import numpy as np
import pandas as pd

from csatlab.arrays import Floats
from csatlab.estimators.dirichlet.draws import Points
from csatlab.estimators.dirichlet.irls import constrained, reweighted
from csatlab.estimators.dirichlet.likelihood import Likelihood
from csatlab.estimators.dirichlet.model import Model
from csatlab.estimators.dirichlet.prediction import Predictor, predict
from csatlab.montecarlo.replicates import Row, attempt
from csatlab.montecarlo.seeds import Replicate
from csatlab.studies.pena import paper

KINDS = ("unrounded", "rounded")


def simulate(
    data: pd.DataFrame, model: Model, points: int, seed: int, numbers: range
) -> Iterator[Row]:
    """New responses to the same attribute ratings. Errors are for ratings divided by 10."""
    x = data[paper.SELECTED].to_numpy() / paper.DIVISOR
    rng = Replicate.on("rounding", seed, paper.STUDY, 0).rng("points")
    common = Points(x.shape[1], points, rng)
    for number in numbers:
        replicate = Replicate.on("rounding", seed, paper.STUDY, number)
        yield attempt(replicate, "IRLS", _errors(x, model, common, replicate))


def _errors(x: Floats, model: Model, points: Points, replicate: Replicate) -> Iterator[Row]:
    y, weights = model.draw(x, replicate.rng("data"))
    for kind, response in zip(KINDS, (y, np.round(y * paper.DIVISOR) / paper.DIVISOR), strict=True):
        means = constrained(x, response, reweighted(x, response), "clip")
        errors = np.r_[means.intercept - model.means.intercept, means.weights - model.means.weights]
        yield {f"{kind}|{term}": error for term, error in zip(paper.TERMS, errors, strict=True)}
    likelihood = Likelihood(x, y, points)
    yield {"mse_mean": np.mean((weights - model.means.all_weights) ** 2)}
    for method in get_args(Predictor):
        predicted = predict(likelihood, model, method)
        yield {f"mse_{method}": np.mean((predicted - weights) ** 2)}
        yield {f"negative_{method}": (predicted < 0).any(axis=1).mean()}


def errors_of(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    """Replicates by terms."""
    return rows[[f"{kind}|{term}" for term in paper.TERMS]].set_axis(paper.TERMS, axis=1)


def increase(rows: pd.DataFrame) -> Floats:
    """A value per replicate, whose mean is the average rise in RMSE from rounding, in percent.

    The ratio is linearised, so the values' spread gives its Monte Carlo error.
    """
    plain, rounded = (errors_of(rows, kind).to_numpy() ** 2 for kind in KINDS)
    ratios = np.sqrt(rounded.mean(axis=0) / plain.mean(axis=0))
    shifts = (rounded / rounded.mean(axis=0) - plain / plain.mean(axis=0)) / 2
    return 100 * ((ratios * (1 + shifts)).mean(axis=1) - 1)
