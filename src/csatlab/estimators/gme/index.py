"""The customer satisfaction index of Al-Nasser's section 4.1."""

import numpy as np

from csatlab.arrays import Floats
from csatlab.estimators.ratings import Scale


def satisfaction_index(answers: Floats, weights: Floats, scale: Scale | None) -> float:
    """The weighted mean's place, 0 to 100, between its lowest and highest possible values.

    Without a `scale`, each indicator's ends are the lowest and highest answers given.
    """
    low, high = scale or (answers.min(axis=0), answers.max(axis=0))
    worst = np.where(weights < 0, high, low)
    return float(
        100 * weights @ (answers.mean(axis=0) - worst) / (np.abs(weights) * (high - low)).sum()
    )
