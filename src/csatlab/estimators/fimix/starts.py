"""Rules for starting values. Each gives membership weights, from which one M-step starts EM."""

from collections.abc import Callable, Iterator
from itertools import cycle

import numpy as np

from csatlab.arrays import Bools, Floats
from csatlab.estimators.fimix.model import RegressionMixture
from csatlab.estimators.mixture.search import Run

Rng = np.random.Generator


def paper(model: RegressionMixture, segments: int, rng: Rng) -> Floats:
    """Random membership probabilities, as in both papers. All segments start nearly alike."""
    weights = rng.random((segments, model.n))
    return model.weighted_fit(weights / weights.sum(axis=0))


def partition(model: RegressionMixture, segments: int, rng: Rng) -> Floats:
    """A random partition into equal parts."""
    labels = rng.permutation(model.n) % segments
    return model.weighted_fit(labels == np.arange(segments)[:, None])


def subsets(model: RegressionMixture, segments: int, rng: Rng) -> Floats:
    """Each segment fitted to a few random respondents, who may well all be of one kind."""
    return model.weighted_fit(np.array([_few(model, rng) for _ in range(segments)]))


def split(model: RegressionMixture, posterior: Floats, rng: Rng) -> Floats:
    """One more segment than `posterior` has, cut from the others in one of four ways.

    The new segment takes the respondents who fit a few random ones; or, from one segment, those
    who pull one equation's coefficients in a random direction, those whom that equation fits
    best, or those at one end of its response.
    """
    parent = rng.choice(len(posterior), p=posterior.sum(axis=1) / posterior.sum())
    way, m = rng.integers(4), rng.integers(len(model.spans))
    fit = model.weighted_fit((_few(model, rng) if way == 0 else posterior[parent])[None])
    residuals = model.residuals(fit)[0]
    if way == 0:
        taken = _lowest((residuals**2 / model.variances(fit).T).sum(axis=0), rng)
    elif way == 1:
        predictors = model.z[model.layout.sources[model.spans[m]]]
        taken = _lowest(residuals[m] * (rng.standard_normal(len(predictors)) @ predictors), rng)
    elif way == 2:
        taken = _lowest(np.abs(residuals[m]), rng)
    else:
        response = rng.choice([-1, 1]) * model.z[model.layout.targets[m]]
        taken = response <= rng.uniform(response.min(), 0)
    donors = slice(None) if way == 0 else slice(parent, parent + 1)
    moved = np.zeros_like(posterior)
    moved[donors] = (1 - 1e-6) * posterior[donors] * taken  # no donor is left empty
    return model.weighted_fit(np.vstack([posterior - moved, moved.sum(axis=0)]))


def duplicate(theta: Floats) -> Floats:
    """The same distribution with one more segment: the largest one, halved."""
    largest = int(theta[:, 0].argmax())
    doubled = np.vstack([theta, theta[largest]])
    doubled[[largest, -1], 0] /= 2
    return doubled


FRESH: dict[str, Callable[[RegressionMixture, int, Rng], Floats]] = {
    "paper": paper,
    "partitions": partition,
    "subsets": subsets,
}


def fresh(
    model: RegressionMixture, rule: str, segments: int, count: int, rng: Rng
) -> Iterator[Run]:
    return (Run(rule, FRESH[rule](model, segments, rng)) for _ in range(count))


def splits(model: RegressionMixture, smaller: list[Floats], count: int, rng: Rng) -> Iterator[Run]:
    """Starts from good solutions with one segment fewer, taken in turn."""
    posteriors = cycle(np.exp(model.log_posterior(theta)) for theta in smaller)
    return (Run("splits", split(model, next(posteriors), rng)) for _ in range(count))


def swaps(model: RegressionMixture, solutions: list[Floats], count: int, rng: Rng) -> Iterator[Run]:
    """Starts from good solutions, each with one segment removed and another one split."""
    for _ in range(count):
        theta = solutions[rng.integers(len(solutions))]
        rest = np.delete(theta, rng.integers(len(theta)), axis=0)
        yield Run("swaps", split(model, np.exp(model.log_posterior(rest)), rng))


def _few(model: RegressionMixture, rng: Rng) -> Floats:
    weights = np.zeros(model.n)
    weights[rng.choice(model.n, size=min(model.widest + 1, model.n), replace=False)] = 1.0
    return weights


def _lowest(values: Floats, rng: Rng) -> Bools:
    return values <= np.sort(values)[int(rng.uniform(0.05, 0.5) * len(values))]
