"""Match one numbering of segments to another."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from csatlab.arrays import Floats, Ints


def match_labels(truth: Ints, found: Ints, segments: int) -> tuple[Ints, int]:
    """For labels from 0, the found segment that goes with each true one, and the cases agreeing."""
    table = np.zeros((segments, segments), dtype=np.int64)
    np.add.at(table, (truth, found), 1)
    rows, order = linear_sum_assignment(table, maximize=True)
    return order, int(table[rows, order].sum())


def match_parameters(truth: Floats, found: Floats) -> Ints:
    """For a row of parameters per segment, the found segment nearest to each true one."""
    return linear_sum_assignment(((truth[:, None] - found) ** 2).sum(axis=2))[1]
