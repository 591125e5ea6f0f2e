"""The model's parameters, its moments, and samples from it."""

from dataclasses import dataclass

import numpy as np

from csatlab.arrays import Floats


@dataclass(frozen=True, eq=False)
class Means:
    """What stage 1 estimates: the attributes' mean weights β, and the missing one's mean m."""

    weights: Floats
    missing_mean: float

    @property
    def missing_weight(self) -> float:
        rest = 1 - float(self.weights.sum())
        return rest if rest > 1e-12 else 0.0

    @property
    def all_weights(self) -> Floats:
        return np.append(self.weights, self.missing_weight)

    @property
    def intercept(self) -> float:
        """γ, equation 6."""
        return self.missing_mean * self.missing_weight

    def fitted(self, x: Floats) -> Floats:
        return self.intercept + x @ self.weights


def dispersion(x: Floats, weights: Floats, intercept: float) -> Floats:
    """t of equation 21: the part of a respondent's variance that depends on their ratings."""
    mean = x @ weights
    return x**2 @ weights - mean**2 - 2 * intercept * mean


@dataclass(frozen=True, eq=False)
class Model:
    means: Means
    alpha_total: float
    p_total: float
    sigma: float

    @property
    def missing_variance(self) -> float:
        """var(w z), equation 13, in a form that stays finite when w or m is zero."""
        weight, m = self.means.missing_weight, self.means.missing_mean
        of_weight = weight * (1 - weight) / (1 + self.alpha_total)
        of_rating = m * (1 - m) / (1 + self.p_total)
        return of_weight * (of_rating + m**2) + weight**2 * of_rating

    def variance(self, x: Floats) -> Floats:
        """Equation 7. Its mean over respondents is τ of equation 14."""
        spread = dispersion(x, self.means.weights, self.means.intercept)
        return spread / (1 + self.alpha_total) + self.missing_variance + self.sigma**2

    def draw(self, x: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """A response for each row of `x` by equation 1, and the weights behind it."""
        shapes, m = self.alpha_total * self.means.all_weights, self.means.missing_mean
        weights = rng.dirichlet(shapes[shapes > 0], len(x))
        if not (shapes > 0).all():
            weights = weights @ np.eye(len(shapes))[shapes > 0]
        missing = rng.beta(self.p_total * m, self.p_total * (1 - m), len(x))
        y = np.einsum("ij,ij->i", weights[:, :-1], x) + weights[:, -1] * missing
        return y + self.sigma * rng.standard_normal(len(x)), weights
