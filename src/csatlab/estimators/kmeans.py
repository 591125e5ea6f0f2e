"""K-means, the sequential alternative that FIMIX-PLS is compared with."""

from contextlib import suppress

import numpy as np
from scipy.cluster.vq import ClusterError, kmeans2

from csatlab.arrays import Floats, Ints
from csatlab.errors import InputError


def kmeans(values: Floats, clusters: int, rng: np.random.Generator, starts: int = 10) -> Ints:
    """Labels from 0: the best of `starts` runs, each begun at randomly chosen rows."""
    runs = []
    for _ in range(starts):
        with suppress(ClusterError):
            centres, labels = kmeans2(
                values, clusters, 50, minit="points", missing="raise", rng=rng
            )
            runs.append((((values - centres[labels]) ** 2).sum(), labels))
    if not runs:
        raise InputError(f"K-means left a cluster empty in all {starts} starts. Ask for fewer.")
    return min(runs, key=lambda run: run[0])[1].astype(np.int64)
