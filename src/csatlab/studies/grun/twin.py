"""The McDonald's twin. Shares are printed; beliefs and styles are our reading of the prose."""

import numpy as np
import pandas as pd

from csatlab.arrays import Floats
from csatlab.audit.published import Published
from csatlab.studies.grun import paper
from csatlab.studies.grun.population import Population

BELIEFS = {
    "Fattening, but fast and convenient": [
        0.25,
        1.25,
        -0.75,
        1.25,
        1.5,
        1,
        -1.5,
        -1.5,
        -0.25,
        -0.5,
    ],
    "Fans": [0.25, 1.5, -2, 1.25, 0.25, -0.75, -0.5, -1, 1.25, 1.25],
    "No strong profile; not greasy": [0, 0.75, -0.75, 0.75, 0.5, -0.25, -0.75, -0.75, 0.25, 0],
    "Very unfavourable": [0, 0.75, 1, 0.75, 1.75, 1.25, -1.75, -1, -1.25, -1.5],
}
"""In the order of `paper.ITEMS`, before centring."""
STYLES = {
    "Avoids the extremes": (3.0, -0.4),
    "Rarely extreme": (2.2, -0.4),
    "Extreme, and tends to agree": (1.3, -0.6),
    "Extreme": (1.3, -0.1),
    "Most extreme": (0.6, -0.1),
}
"""Factor and shift of the normal quantiles. The prose has agreement begin near zero."""


def table2(published: Published) -> Floats:
    """Belief segments by styles."""
    return np.array(
        [
            [
                published["table2", f"Belief {b}", f"Style {r}"].value
                for r in range(1, paper.STYLES + 1)
            ]
            for b in range(1, paper.BELIEFS + 1)
        ]
    )


def population(published: Published) -> Population:
    """The printed sizes of the belief segments, each split as its row of Table 2."""
    counts, means = table2(published), np.array(list(BELIEFS.values()))
    keys = [("text", paper.WITH, f"Size of segment {b + 1}, %") for b in range(paper.BELIEFS)]
    sizes = np.array([published[key].value / 100 for key in keys])
    return Population(
        thresholds=np.array(
            [factor * paper.QUANTILES + shift for factor, shift in STYLES.values()]
        ),
        means=means - means.mean(axis=1, keepdims=True),
        shares=sizes[:, None] * counts / counts.sum(axis=1, keepdims=True),
    )


def parameter_table(twin: Population) -> pd.DataFrame:
    """Every parameter, and where it comes from."""
    ours = "our reading of the prose"
    rows = []
    for b, description in enumerate(BELIEFS):
        name, size = f"Belief {b + 1}: {description}", twin.shares[b].sum()
        rows.append((name, "size", size, "printed in the text"))
        for r, share in enumerate(twin.shares[b] / size, start=1):
            rows.append((name, f"share with style {r}", share, "printed in Table 2"))
        rows += [(name, *pair, ours) for pair in zip(paper.ITEMS, twin.means[b], strict=True)]
    for r, description in enumerate(STYLES):
        for k, cut in enumerate(twin.thresholds[r], start=1):
            rows.append((f"Style {r + 1}: {description}", f"threshold {k}|{k + 1}", cut, ours))
    return pd.DataFrame(rows, columns=["segment", "parameter", "value", "source"])
