"""Answers with the response style taken out."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr

from csatlab.arrays import Floats
from csatlab.estimators.response_styles.kernel.layout import cell_means, thresholds
from csatlab.estimators.response_styles.model import JointMixture


def common_thresholds(model: JointMixture, theta: Floats) -> Floats:
    """The one style that would give the answers' overall distribution under the fitted beliefs."""
    layout, answers = model.layout, model.answers
    shares = theta[: len(layout.style)]
    counted = answers.counts[:, None] * (answers.category >= 0)
    given = np.bincount(answers.design.cell.ravel(), counted.ravel(), minlength=len(layout.mean))
    weights = np.outer(shares, given / given.sum())
    means = cell_means(layout, theta)[layout.belief]

    def below(cut: Floats | float, target: float = 0.0) -> float:
        return float((weights * ndtr(cut - means)).sum()) - target

    common = []
    for cuts in thresholds(layout, theta)[layout.style].T:
        target, low, high = below(cuts[:, None]), cuts.min(), cuts.max()
        between = below(low, target) < 0 < below(high, target)
        common.append(brentq(below, low, high, args=(target,)) if between else shares @ cuts)
    return np.maximum.accumulate(common)


def corrected(model: JointMixture, theta: Floats, posterior: Floats) -> tuple[Floats, Floats]:
    """Given each answer: the expected latent belief, and the expected answer in the common style.

    Both are (respondents, items), and NaN where the answer is missing.
    """
    layout, answers = model.layout, model.answers
    means, common = cell_means(layout, theta), common_thresholds(model, theta)
    edges = np.pad(thresholds(layout, theta), [(0, 0), (1, 1)])
    edges[:, [0, -1]] = -np.inf, np.inf
    latent, answer = np.zeros(answers.codes.shape), np.zeros(answers.codes.shape)
    for weights, r, b in zip(posterior.T, layout.style, layout.belief, strict=True):
        mean = means[b][:, None]
        low, high = edges[r, :-1] - mean, edges[r, 1:] - mean
        passed = sum(_share_above(cut - mean, low, high) for cut in common)
        for total, table in ((latent, mean + _mean_between(low, high)), (answer, passed)):
            total += weights[:, None] * np.append(table, np.nan)[answers.codes]
    return latent, answers.labels[0] + answer


def _share_above(cut: Floats, low: Floats, high: Floats) -> Floats:
    """Of a standard normal between two limits."""
    return np.exp(_log_mass(np.clip(cut, low, high), high) - _log_mass(low, high))


def _mean_between(low: Floats, high: Floats) -> Floats:
    """The mean of a standard normal between two limits."""
    norm = _log_mass(low, high) + np.log(2 * np.pi) / 2
    rise = np.exp(-(low**2) / 2 - norm) - np.exp(-(high**2) / 2 - norm)
    return np.clip(rise, low, high)


def _log_mass(low: Floats, high: Floats) -> Floats:
    """Limits above zero are mirrored, since only the lower tail keeps its digits."""
    below, up_to = log_ndtr(np.where(low > 0, [-high, -low], [low, high]))
    with np.errstate(divide="ignore"):
        return up_to + np.log(-np.expm1(below - up_to))
