"""How scores and parameters are laid out.

`z` is (groups of respondents, variables) in lanes. Its last variable is the constant 1, and spare
lanes are zero throughout. `theta` has a row per segment: the share, the coefficients of all
equations, then a residual variance per equation. `moments[k]` is the cross-product matrix of `z`
weighted by the posterior of segment k.
"""

from typing import NamedTuple

from csatlab.arrays import Bools, Floats, Ints

TILE = 4
VARIANCE_FLOOR = 1e-12
"""Keeps logarithms finite when every segment fits exactly, which the ratio bound allows."""
EMPTY = 1e-100


class Layout(NamedTuple):
    """Equation m regresses `targets[m]` on `sources[offsets[m]:offsets[m + 1]]`.

    A row of `tiles` is a variable and TILE others, whose products with it some equation uses.
    `nonnegative` marks the coefficients that are held at zero or above. Within an equation no
    variance may be below `ratio` times the largest. `counts` holds in lanes how much each
    respondent counts in the likelihood; it is empty where each counts once. `pooled` has the
    moments of all respondents together.
    """

    targets: Ints
    sources: Ints
    offsets: Ints
    tiles: Ints
    nonnegative: Bools
    ratio: float
    counts: Floats
    pooled: Floats
