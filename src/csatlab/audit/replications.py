"""Rules for a result that the paper took over replications, as we do.

Both results carry Monte Carlo error, and a band covers both at the audit's level.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, stdtrit

from csatlab.arrays import Floats
from csatlab.audit.checks import TAIL, Basis, Check, needs_data, printable
from csatlab.audit.published import Printed

_NO_DRAWS = "Fewer than two of our draws could be estimated."


def percentage(
    printed: Printed, hits: ArrayLike, replications: int, basis: Basis = "simulation"
) -> Check:
    """The band holds the counts that Fisher's exact test does not tell from ours."""
    used, note = _usable(hits, "Rate over")
    if used.size < 2:
        return needs_data(printed, _NO_DRAWS)
    ours, theirs = int(used.sum()), np.arange(replications + 1)
    kept = []
    for count in theirs:
        possible = theirs[(theirs <= count + ours) & (count + ours - theirs <= used.size)]
        log_ways = _log_choose(replications, possible) + _log_choose(
            used.size, count + ours - possible
        )
        chances = np.exp(log_ways - _log_choose(replications + used.size, count + ours))
        if min(chances[possible <= count].sum(), chances[possible >= count].sum()) >= TAIL:
            kept.append(100 * count / replications)
    return Check(printed, basis, 100 * used.mean(), *printable(printed, kept[0], kept[-1]), note)


def average(
    printed: Printed, draws: ArrayLike, replications: int, basis: Basis = "simulation"
) -> Check:
    """A mean or a bias."""
    used, note = _usable(draws, "Mean of")
    if used.size < 2:
        return needs_data(printed, _NO_DRAWS)
    return Check(printed, basis, used.mean(), *printable(printed, *_band(used, replications)), note)


def mean_square(
    printed: Printed, squares: ArrayLike, replications: int, basis: Basis = "simulation"
) -> Check:
    """An MSE. Its error is skewed, so the band is a factor either way."""
    used, note = _usable(squares, "Mean of")
    if used.size < 2:
        return needs_data(printed, _NO_DRAWS)
    mse = max(used.mean(), 1e-300)
    factor = np.exp(_band(used, replications)[1] / mse - 1)
    return Check(printed, basis, mse, *printable(printed, mse / factor, mse * factor), note)


def root_mean_square(
    printed: Printed, errors: ArrayLike, replications: int, basis: Basis = "simulation"
) -> Check:
    used, note = _usable(errors, "Over")
    if used.size < 2:
        return needs_data(printed, _NO_DRAWS)
    band = np.sqrt(np.maximum(_band(used**2, replications), 0))
    return Check(printed, basis, np.sqrt(np.mean(used**2)), *printable(printed, *band), note)


def deviation(
    printed: Printed, draws: ArrayLike, replications: int, basis: Basis = "simulation"
) -> Check:
    """A standard deviation over replications."""
    values = np.asarray(draws, dtype=float)
    used = values[~np.isnan(values)]
    if used.size < 2:
        return needs_data(printed, _NO_DRAWS)
    errors = (values - used.mean()) * np.sqrt(used.size / (used.size - 1))
    return root_mean_square(printed, errors, replications, basis)


def _band(used: Floats, replications: int) -> tuple[float, float]:
    error = used.std(ddof=1) * np.sqrt(1 / used.size + 1 / replications)
    reach = stdtrit(used.size - 1, 1 - TAIL) * error
    return used.mean() - reach, used.mean() + reach


def _usable(draws: ArrayLike, lead: str) -> tuple[Floats, str]:
    values = np.asarray(draws, dtype=float)
    used = values[~np.isnan(values)]
    failed = f", and {values.size - used.size} that failed" if used.size < values.size else ""
    return used, f"{lead} {used.size} data sets{failed}."


def _log_choose(n: int, k: ArrayLike) -> Floats:
    return gammaln(n + 1) - gammaln(np.add(k, 1)) - gammaln(np.subtract(n + 1, k))
