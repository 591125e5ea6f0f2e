"""Where the constructs of a path diagram go."""

import numpy as np

from csatlab.arrays import Floats, Ints
from csatlab.estimators.path_model import PathModel


def place(model: PathModel) -> Floats:
    """(x, y) of each construct in inches: causes to the left, arrows clear of other boxes.

    Columns stand further apart where more arrows join them. Heights come from a repeatable local
    search.
    """
    columns = _columns(model)
    edges = np.array(model.cells(model.paths)).T
    crowd = int(np.bincount(columns).max())
    levels = np.arange(-2, 2 * crowd + 1 + 2 * (crowd < 3)) / 2
    rng = np.random.default_rng(0)
    ranks = np.array([(columns[:i] == column).sum() for i, column in enumerate(columns)])
    first = ranks + (crowd - np.bincount(columns)[columns]) / 2
    tries = [first, *rng.choice(levels, size=(12 if len(edges) <= 30 else 0, len(columns)))]
    short = edges[np.diff(columns[edges]).ravel() == 1]
    gaps = np.minimum(1.5 + 0.25 * np.bincount(columns[short[:, 1]]), 3.6)
    x = gaps.cumsum()[columns]
    _, heights = min((_improve(t, x, edges, levels) for t in tries), key=lambda run: run[0])
    return np.column_stack([x, (heights.max() - heights) * (1.0 if crowd < 6 else 0.7)])


def _columns(model: PathModel) -> Ints:
    depth: dict[str, int] = {}
    for name in model.ancestors:
        depth[name] = 1 + max((depth[s] for s in model.equations.get(name, [])), default=-1)
    for name in set(model.names) - set(model.equations):
        depth[name] = min(depth[target] for source, target in model.paths if source == name) - 1
    return np.array([depth[name] for name in model.names])


def _improve(start: Floats, columns: Floats, edges: Ints, levels: Floats) -> tuple[float, Floats]:
    """Move one box at a time to its best height, until no move helps."""
    heights, cost = start, np.inf
    while True:
        before = cost
        for node in range(len(heights)):
            options = np.tile(heights, (len(levels), 1))
            options[:, node] = levels
            costs = _costs(options, columns, edges)
            if costs.min() < cost - 1e-9:
                heights, cost = options[costs.argmin()], float(costs.min())
        if cost == before:
            return cost, heights


def _costs(heights: Floats, columns: Floats, edges: Ints) -> Floats:
    """How badly each row of `heights` reads: overlaps, hidden arrows, crossings, then sprawl."""
    source, target = edges.T
    stacked = np.triu(columns[:, None] == columns, 1)
    overlaps = (stacked & (np.abs(heights[:, :, None] - heights[:, None, :]) < 1)).sum(axis=(1, 2))
    slopes = (heights[:, target] - heights[:, source]) / (columns[target] - columns[source])
    run = columns - columns[source][:, None]
    passing = heights[:, source, None] + slopes[:, :, None] * run  # options, edges, boxes
    between = (run > 0) & (columns < columns[target][:, None])
    clearance = np.abs(passing - heights[:, None, :]) - 0.55 * np.abs(slopes[:, :, None])
    hidden = (between & (clearance < 0.45)).sum(axis=(1, 2))
    a, b = np.triu_indices(len(edges), 1)
    left = np.maximum(columns[source[a]], columns[source[b]])
    right = np.minimum(columns[target[a]], columns[target[b]])
    gaps = [
        (heights[:, source[a]] + slopes[:, a] * (x - columns[source[a]]))
        - (heights[:, source[b]] + slopes[:, b] * (x - columns[source[b]]))
        for x in (left, right)
    ]
    crossings = ((left < right) & (gaps[0] * gaps[1] < -1e-9)).sum(axis=1)
    reordered = (stacked & (heights[:, :, None] > heights[:, None, :])).sum(axis=(1, 2))
    sprawl = 2 * (slopes**2).sum(axis=1) + np.ptp(heights, axis=1)
    return 1000 * overlaps + 100 * hidden + 2 * crossings + 0.3 * sprawl + 0.02 * reordered
