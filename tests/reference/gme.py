"""Al-Nasser's own route: all probabilities at once, by sequential quadratic programming."""

import numpy as np
from scipy.optimize import minimize


def primal(residuals, supports):
    """Maximise the entropy subject to `residuals(means) == 0`; return the entropy and the means.

    `supports` has the points of every unknown, coefficients and errors alike. The residuals are
    differentiated by the complex step, which is exact.
    """
    owner = np.repeat(np.arange(len(supports)), [len(points) for points in supports])
    adding = (owner == np.arange(len(supports))[:, None]).astype(float)
    averaging = adding * np.concatenate(supports)

    def slopes(p):
        steps = averaging @ p + 1e-20j * np.eye(len(supports))
        return np.array([residuals(step).imag for step in steps]).T * 1e20 @ averaging

    result = minimize(
        lambda p: p @ np.log(p),
        1 / adding.sum(axis=1)[owner],
        jac=lambda p: np.log(p) + 1,
        method="SLSQP",
        bounds=[(1e-10, 1)] * len(owner),
        constraints=[
            {"type": "eq", "fun": lambda p: adding @ p - 1, "jac": lambda p: adding},
            {"type": "eq", "fun": lambda p: residuals(averaging @ p), "jac": slopes},
        ],
        options={"ftol": 1e-10, "maxiter": 500},
    )
    assert result.success, result.message
    return -result.fun, averaging @ result.x


def swedish_model(data, supports):
    """Section 4's model by equation 6, on centred data. Returns the entropy, and π, λ, γ."""
    x, y = np.split(data - data.mean(axis=0), [9], axis=1)
    n = len(x)

    def residuals(means):
        pi, lam, gamma, delta, zeta, epsilon = np.split(means, np.cumsum([9, 4, 3, 3 * n, n]))
        eta = ((x * pi).reshape(n, 3, 3).sum(axis=2) + delta.reshape(n, 3)) @ gamma + zeta
        return (np.outer(eta, lam) - y).ravel() + epsilon

    sizes = {"weights": 9, "loadings": 4, "paths": 3}
    sizes |= {"composites": 3 * n, "disturbances": n, "errors": 4 * n}
    entropy, means = primal(residuals, [supports[k] for k in sizes for _ in range(sizes[k])])
    return entropy, means[:16]


SUPPORTS = {
    "weights": np.linspace(0, 1, 5),
    "loadings": np.linspace(0.5, 1.5, 5),
    "paths": np.linspace(0, 1, 5),
    "composites": np.array([-1.0, 0, 1]),
    "disturbances": np.array([-3.0, 0, 3]),
    "errors": np.array([-1.0, 0, 1]),
}
