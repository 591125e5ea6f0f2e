"""Wold's algorithm, literally: on the respondents' scores, one construct at a time."""

import numpy as np


def standard(x):
    return (x - x.mean(axis=0)) / x.std(axis=0)


def ols(x, y):
    return np.linalg.lstsq(x, y, rcond=None)[0]


def pls(data, blocks, equations, scheme):
    """`blocks` maps a construct to (mode, indicators). Returns scores and path coefficients."""
    x = {c: standard(data[list(items)].to_numpy()) for c, (_, items) in blocks.items()}
    scores = {c: standard(x[c].sum(axis=1)) for c in blocks}
    for _ in range(500):
        updated = {}
        for c, (mode, _) in blocks.items():
            before = equations.get(c, [])
            neighbours = before + [t for t, sources in equations.items() if c in sources]
            inner = np.array([np.mean(scores[c] * scores[other]) for other in neighbours])
            if scheme == "centroid":
                inner = np.sign(inner)
            if scheme == "path" and before:
                inner[: len(before)] = ols(np.column_stack([scores[s] for s in before]), scores[c])
            proxy = np.column_stack([scores[other] for other in neighbours]) @ inner
            weights = x[c].T @ proxy if mode == "A" else ols(x[c], proxy)
            updated[c] = standard(x[c] @ weights)
        change = max(np.abs(updated[c] - scores[c]).max() for c in blocks)
        scores = updated
        if change < 1e-12:
            break
    paths = [ols(np.column_stack([scores[s] for s in equations[t]]), scores[t]) for t in equations]
    return scores, np.concatenate(paths)
