"""How two partitions of the same respondents go together."""

import numpy as np
from numpy.typing import ArrayLike


def cramers_v(counts: ArrayLike) -> float:
    """Over the rows and columns that hold anyone; NaN if either has only one."""
    table = np.asarray(counts, dtype=float)
    table = table[np.ix_(table.any(axis=1), table.any(axis=0))]
    if min(table.shape) < 2:
        return np.nan
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    chi_squared = ((table - expected) ** 2 / expected).sum()
    return float(np.sqrt(chi_squared / table.sum() / (min(table.shape) - 1)))
