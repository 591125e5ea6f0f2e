"""Hahn et al.'s equations 4 to 15, literally, with plain densities."""

import numpy as np
from scipy.optimize import nnls
from scipy.stats import multivariate_normal, norm


def loglik(scores, fit):
    """Equation 5, in the paper's matrix form, at a result's own parameters."""
    endogenous = list(fit.variances.columns)
    density = 0.0
    for k, share in fit.shares.items():
        residuals = scores[endogenous] - fit.intercepts.loc[k]
        for path in fit.paths[fit.paths["segment"] == k].itertuples():
            residuals[path.target] -= path.estimate * scores[path.source]
        psi = np.diag(fit.variances.loc[k])  # |B| is 1 in a recursive model
        density = density + share * multivariate_normal(cov=psi).pdf(residuals)
    return np.log(density).sum()


def em(scores, equations, posterior, intercept=False, nonnegative=False):
    """Returns lnL, the posterior, and each segment's coefficients."""
    n, segments = posterior.shape
    previous = -np.inf
    while True:
        shares = posterior.mean(axis=0)
        joint = np.tile(shares, (n, 1))
        coefficients = [[] for _ in range(segments)]
        for k in range(segments):
            p = posterior[:, k]
            for target, sources in equations.items():
                x, y = scores[sources].to_numpy(), scores[target].to_numpy()
                x = np.column_stack([x, np.ones(n)]) if intercept else x
                if nonnegative:
                    tau = nnls(x * np.sqrt(p)[:, None], y * np.sqrt(p))[0]
                else:
                    tau = np.linalg.inv((x.T * p) @ x) @ (x.T * p) @ y
                omega = p @ (y - x @ tau) ** 2 / (n * shares[k])
                joint[:, k] *= norm.pdf(y, x @ tau, np.sqrt(omega))
                coefficients[k] += list(tau[: len(sources)])
        current = np.log(joint.sum(axis=1)).sum()
        posterior = joint / joint.sum(axis=1, keepdims=True)
        if current - previous < 1e-11:
            return current, posterior, np.array(coefficients)
        previous = current
