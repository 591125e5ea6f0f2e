"""Support points: as users give them, and as the kernel needs them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from csatlab.arrays import Floats
from csatlab.errors import InputError
from csatlab.estimators.gme.kernel import Supports

ERROR_POINTS = 3
SIGMAS = 3
"""Pukelsheim's rule: errors lie within so many standard deviations of the response."""


def support_points(name: str, given: ArrayLike, count: int, error: bool = False) -> Floats:
    """Two ends become `count` even points; more are taken as they are; one is a fixed value."""
    try:
        points = np.atleast_1d(np.array(given, dtype=float))
    except (TypeError, ValueError):
        points = np.array([np.nan])
    if (
        points.ndim != 1
        or not points.size
        or not np.isfinite(points).all()
        or (np.diff(points) <= 0).any()
    ):
        raise InputError(f"The support {name!r} must be numbers in rising order, not {given!r}.")
    if error and not points[0] < 0 < points[-1]:
        raise InputError(f"The support {name!r} is for errors, and must reach both sides of zero.")
    return np.linspace(points[0], points[1], count) if len(points) == 2 else points


def packed(supports: Sequence[Floats]) -> Supports:
    """Short supports are padded with their last point."""
    counts = np.array([len(points) for points in supports])
    table = np.empty((len(supports), counts.max()))
    for row, points in zip(table, supports, strict=True):
        row[: len(points)], row[len(points) :] = points, points[-1]
    return Supports(table, counts)


def widths(supports: Supports) -> Floats:
    return supports.points[:, -1] - supports.points[:, 0]


def normalised_entropy(supports: Supports, deficits: Floats) -> Floats:
    """1 where the data left the uniform distribution alone, 0 where they force one point."""
    most = np.log(np.maximum(supports.counts, 2))
    return np.where(supports.counts > 1, np.clip(1 - deficits / most, 0, 1), 0.0)
