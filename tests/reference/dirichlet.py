"""Peña and Yohai's formulas as printed, and their likelihood by quadrature."""

import numpy as np
import statsmodels.api as sm
from scipy.special import roots_jacobi


def variance(x, beta, m, alpha, p, sigma):
    """Equations 7 to 13."""
    gamma = m * (1 - beta.sum())
    mean = x @ beta
    spread = x**2 @ beta - mean**2
    lead = gamma * (1 - m) * (m - gamma) / (m * (1 + alpha) * (1 + p))
    chi = lead * (1 + gamma * (1 + alpha) / (m - gamma) + m * (1 + p) / (1 - m))
    return spread / (1 + alpha) - 2 * gamma / (1 + alpha) * mean + chi + sigma**2


def irls(x, y):
    """Section 3.1; returns the last weighted fit and μ₂."""
    design = sm.add_constant(x)
    fit = sm.OLS(y, design).fit()
    for _ in range(50):
        gamma, beta = fit.params[0], fit.params[1:]
        t = x**2 @ beta - (x @ beta) ** 2 - 2 * gamma * (x @ beta)
        second = sm.OLS(fit.resid**2, sm.add_constant(t)).fit()
        fit = sm.WLS(y, design, weights=1 / second.fittedvalues).fit()
    return fit, second.params[1]


def simulated_loglik(x, y, beta, m, alpha, p, sigma, draws, rng):
    """Equations 27 and 28 in plain NumPy, with the factor 1/σ."""
    w = rng.dirichlet(alpha * np.append(beta, 1 - beta.sum()), draws)
    z = rng.beta(p * m, p * (1 - m), draws)
    r = (y[:, None] - x @ w[:, :-1].T - w[:, -1] * z) / sigma
    return np.log(np.exp(-(r**2) / 2).mean(axis=1) / (sigma * np.sqrt(2 * np.pi))).sum()


def _beta_rule(a, b, nodes=40):
    points, weights = roots_jacobi(nodes, b - 1, a - 1)
    return (points + 1) / 2, weights / weights.sum()


def quadrature(x, y, beta, m, alpha, p, sigma):
    """Equation 26 for one or two attributes: lnL, and each respondent's posterior weights."""
    rest = 1 - beta.sum()
    rules = [_beta_rule(alpha * rest, alpha * beta.sum()), _beta_rule(p * m, p * (1 - m))]
    rules.append(_beta_rule(*alpha * beta) if len(beta) == 2 else (np.ones(1), np.ones(1)))
    last, z, split = (grid.ravel() for grid in np.meshgrid(*(rule[0] for rule in rules)))
    mass = np.prod(np.meshgrid(*(rule[1] for rule in rules)), axis=0).ravel()
    w = ((1 - last) * np.array([split, 1 - split]))[: len(beta)]
    joint = mass * np.exp(-(((y[:, None] - x @ w - last * z) / sigma) ** 2) / 2)
    density = joint.sum(axis=1)
    loglik = np.log(density / (sigma * np.sqrt(2 * np.pi))).sum()
    return loglik, joint @ np.r_[w, last[None]].T / density[:, None]
