"""Ramaswamy et al.'s regression of log-ratio memberships on descriptors (Hahn, equation 21)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtr

from csatlab.arrays import Floats
from csatlab.errors import InputError
from csatlab.estimators.inputs.descriptors import Descriptor
from csatlab.estimators.inputs.weights import effective_size
from csatlab.estimators.measures.sandwich import sandwich

INTERCEPT = "(intercept)"


def regress(
    log_posterior: pd.DataFrame, descriptors: Sequence[Descriptor], weights: Floats | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """The coefficients, and a warning for each term that had to be dropped.

    The response is ln P less its mean over segments, so each term's coefficients add up to zero.
    With sampling `weights`, the standard errors are the sandwich estimator's (HC3).
    """
    n = len(log_posterior)
    labels, columns, warnings = [(INTERCEPT, "")], [np.ones(n)], []
    basis = np.ones((n, 1)) / np.sqrt(n)
    for descriptor in descriptors:
        for term, column in descriptor.terms():
            centred = column - column.mean()
            own = centred - basis @ (basis.T @ centred)
            if np.linalg.norm(own) > 1e-8 * np.linalg.norm(centred):
                labels.append((descriptor.name, term))
                columns.append(column)
                basis = np.column_stack([basis, own / np.linalg.norm(own)])
            else:
                warnings.append(
                    f"The term {term!r} of {descriptor.name!r} follows from earlier terms and was "
                    "left out of the regression."
                )
    if len(columns) >= n:
        raise InputError(f"The descriptors have too many levels for {n} respondents. Use fewer.")
    ratios = log_posterior.sub(log_posterior.mean(axis=1), axis=0)
    design, rows = np.column_stack(columns), []
    for segment, response in ratios.items():
        results = zip(labels, *_least_squares(design, response.to_numpy(), weights), strict=True)
        rows += [(segment, *label, *numbers) for label, *numbers in results]
    names = ["segment", "descriptor", "term", "estimate", "se", "t", "p"]
    return pd.DataFrame(rows, columns=names), warnings


def _least_squares(design: Floats, y: Floats, weights: Floats | None) -> tuple[Floats, ...]:
    """Estimates, standard errors, t and p."""
    roots = np.ones(len(y)) if weights is None else np.sqrt(weights)
    solver = np.linalg.pinv(design * roots[:, None]) * roots
    estimates = solver @ y
    residuals = y - design @ estimates
    freedom = max(effective_size(weights, len(y)) - len(estimates), 1)
    if weights is None:
        covariance = residuals @ residuals / freedom * (solver @ solver.T)
    else:
        covariance = sandwich(design, solver, residuals)
    errors = np.sqrt(np.diag(covariance))
    t = estimates / np.where(errors > 0, errors, np.nan)
    return estimates, errors, t, 2 * stdtr(freedom, -np.abs(t))
