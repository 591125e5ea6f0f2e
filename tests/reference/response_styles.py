"""Grün and Dolnicar's ECM as their appendix states it: L-BFGS-B on sums over respondents.

Answers are (respondents, items), from 0, with -1 for a gap.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, ndtr


def log_probabilities(answers, cuts, means):
    """Each respondent's answers, under one style and one belief segment."""
    edges = np.r_[-np.inf, cuts, np.inf]
    p = ndtr(edges[answers + 1] - means) - ndtr(edges[answers] - means)
    return np.where(answers >= 0, np.log(np.maximum(p, 1e-300)), 0).sum(axis=1)


def penalty(cuts):
    return (np.diff(np.diff(ndtr(np.r_[-np.inf, cuts, np.inf]))) ** 2).sum()


def expect(answers, shares, cuts, means):
    """lnL, and the posterior as (respondents, styles, beliefs)."""
    logs = np.array([[log_probabilities(answers, c, m) for m in means] for c in cuts])
    joint = logs.transpose(2, 0, 1) + np.log(np.maximum(shares, 1e-300))
    total = logsumexp(joint, axis=(1, 2), keepdims=True)
    return total.sum(), np.exp(joint - total)


def _best_cuts(answers, weights, cuts, means, weight):
    def loss(gaps):
        c = np.cumsum(gaps)
        fit = sum(w @ log_probabilities(answers, c, m) for w, m in zip(weights, means, strict=True))
        return weight * penalty(c) - fit

    bounds = [(None, None)] + [(1e-6, None)] * (len(cuts) - 1)
    return np.cumsum(minimize(loss, np.diff(cuts, prepend=0), method="L-BFGS-B", bounds=bounds).x)


def _best_means(answers, weights, cuts, means):
    def loss(free):
        m = np.r_[free, -free.sum()]
        return -sum(
            w @ log_probabilities(answers, c, m) for w, c in zip(weights, cuts, strict=True)
        )

    free = minimize(loss, means[:-1], method="L-BFGS-B").x
    return np.r_[free, -free.sum()]


def ecm(answers, posterior, cuts, means, tolerance, weight=100):
    """Return the penalised lnL, then the posterior, thresholds and means."""
    value = -np.inf
    while True:
        shares = posterior.mean(axis=0)
        cuts = [
            _best_cuts(answers, posterior[:, r].T, c, means, weight) for r, c in enumerate(cuts)
        ]
        means = [_best_means(answers, posterior[:, :, b].T, cuts, m) for b, m in enumerate(means)]
        loglik, posterior = expect(answers, shares, cuts, means)
        before, value = value, loglik - weight * sum(map(penalty, cuts))
        if abs(value - before) < tolerance * abs(value):
            return value, posterior, np.array(cuts), np.array(means)


def fit(answers, categories, styles, beliefs, rng, starts=5):
    """Short runs from random partitions, and the best run on."""
    cuts = np.tile(np.linspace(-1, 1, categories - 1), (styles, 1))
    means = np.zeros((beliefs, answers.shape[1]))
    runs = []
    for _ in range(starts):
        partition = np.eye(styles * beliefs)[rng.integers(styles * beliefs, size=len(answers))]
        runs.append(ecm(answers, partition.reshape(-1, styles, beliefs), cuts, means, 1e-4))
    return ecm(answers, *max(runs, key=lambda run: run[0])[1:], 1e-8)
