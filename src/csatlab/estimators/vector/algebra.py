"""Small linear systems, for use inside compiled kernels."""

from csatlab.arrays import Floats
from csatlab.estimators.vector.compiled import compiled


@compiled
def regress_last(moments: Floats, slopes: Floats, ridge: float) -> float:
    """Regress the last variable on the others by elimination. Return the sum of squares left.

    This reads the upper triangle of `moments`, and overwrites it.
    """
    last = len(moments) - 1
    for a in range(last):
        moments[a, a] += ridge
        for b in range(a + 1, last + 1):
            for c in range(b, last + 1):
                moments[b, c] -= moments[a, b] * moments[a, c] / moments[a, a]
    for a in range(last - 1, -1, -1):
        rest = moments[a, last]
        for b in range(a + 1, last):
            rest -= moments[a, b] * slopes[b]
        slopes[a] = rest / moments[a, a]
    return moments[last, last]
