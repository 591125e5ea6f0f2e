"""Rules for starting values. Each gives membership weights, from which one M-step starts EM."""

from collections.abc import Callable, Iterator
from itertools import cycle, islice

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
    return model.weighted_fit(_few(model, segments, rng))


class Splitter:
    """Starts with one more segment than the solution `theta` has."""

    def __init__(self, model: RegressionMixture, theta: Floats) -> None:
        self._model, self._posterior = model, np.exp(model.log_posterior(theta))
        bounds = np.cumsum(self._posterior.sum(axis=1) / self._posterior.sum())
        self._bounds = bounds / bounds[-1]
        self._residuals: dict[int, Floats] = {}

    def split(self, rng: Rng) -> Floats:
        """The new segment is cut from the others in one of four ways.

        It takes the respondents who fit a few random ones; or, from one segment, those who pull
        one equation's coefficients in a random direction, those whom that equation fits best, or
        those at one end of its response.
        """
        model, posterior = self._model, self._posterior
        parent = int(self._bounds.searchsorted(rng.random(), side="right"))
        way, m = rng.integers(4), rng.integers(len(model.spans))
        if way == 0:
            fit = model.weighted_fit(_few(model, 1, rng))
            taken = _lowest((model.residuals(fit)[0] ** 2 / model.variances(fit).T).sum(0), rng)
        elif way == 1:
            predictors = model.z[model.layout.sources[model.spans[m]]]
            direction = rng.standard_normal(len(predictors)) @ predictors
            taken = _lowest(self._residuals_in(parent)[m] * direction, rng)
        elif way == 2:
            taken = _lowest(np.abs(self._residuals_in(parent)[m]), rng)
        else:
            response = (-1, 1)[rng.integers(2)] * model.z[model.layout.targets[m]]
            taken = response <= rng.uniform(response.min(), 0)
        donors = slice(0, len(posterior)) if way == 0 else slice(parent, parent + 1)
        moved = (1 - 1e-6) * posterior[donors] * taken  # no donor is left empty
        weights = np.concatenate([posterior, moved.sum(axis=0, keepdims=True)])
        weights[donors] -= moved
        return model.weighted_fit(weights)

    def _residuals_in(self, segment: int) -> Floats:
        """Everyone's, by equation, when the segment is fitted alone."""
        if segment not in self._residuals:
            fit = self._model.weighted_fit(self._posterior[segment][None])
            self._residuals[segment] = self._model.residuals(fit)[0]
        return self._residuals[segment]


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
    splitters = cycle(Splitter(model, theta) for theta in smaller)
    return (Run("splits", splitter.split(rng)) for splitter in islice(splitters, count))


def swaps(model: RegressionMixture, solutions: list[Floats], count: int, rng: Rng) -> Iterator[Run]:
    """Starts from good solutions, each with one segment removed and another one split."""
    for _ in range(count):
        theta = solutions[rng.integers(len(solutions))]
        rest = np.delete(theta, rng.integers(len(theta)), axis=0)
        yield Run("swaps", Splitter(model, rest).split(rng))


def _few(model: RegressionMixture, segments: int, rng: Rng) -> Floats:
    weights, size = np.zeros((segments, model.n)), min(model.widest + 1, model.n)
    for row in weights:
        row[rng.choice(len(row), size, replace=False)] = 1.0
    return weights


def _lowest(values: Floats, rng: Rng) -> Bools:
    return values <= np.sort(values)[int(rng.uniform(0.05, 0.5) * len(values))]
