"""The price/quality experiment of section 4 (Table 1)."""

import numpy as np
import pandas as pd

from csatlab.arrays import Ints
from csatlab.estimators.mixture.labels import match_labels
from csatlab.estimators.path_model import parse_model, syntax_of
from csatlab.montecarlo.seeds import Replicate

ITEMS = {"Price": 7, "Quality": 7, "Satisfaction": 2}
CASES_PER_GROUP = 20
MEANS = np.array([[6.0, 4.0, 6.0], [4.0, 6.0, 6.0], [2.0, 4.0, 2.0], [4.0, 2.0, 2.0]])
DEVIATIONS = np.array([[0.1, 1.0, 0.1], [1.0, 0.1, 0.1], [0.1, 1.0, 0.1], [1.0, 0.1, 0.1]])
"""Like `MEANS`: a row per group of cases, a column per construct."""

GROUP = np.repeat(np.arange(len(MEANS)), CASES_PER_GROUP)
CASES = len(GROUP)
TRUE_SEGMENT = GROUP % 2
"""0 for price-oriented cases, 1 for quality-oriented ones."""
SPLITS = {
    "price- against quality-oriented": TRUE_SEGMENT,
    "satisfied against dissatisfied": GROUP // 2,
    "crosswise": np.isin(GROUP, (1, 2)).astype(np.int64),
}
"""The three ways to pair the four groups. Crosswise joins cases 1-20 with 61-80."""

_BLOCKS = {name: [f"{name}{i + 1}" for i in range(count)] for name, count in ITEMS.items()}
MODEL = parse_model(syntax_of(_BLOCKS, "Satisfaction ~ Price + Quality"))

KMEANS = {
    "K-means on indicators": ("indicators", 10),
    "K-means on scores": ("scores", 10),
    "K-means on indicators, one start": ("indicators", 1),
    "K-means on scores, one start": ("scores", 1),
}
"""What is clustered, and the number of starts.

The paper names no start. The audit takes the best of ten, since K-means is defined by the sum of
squares that it minimises; a single start is reported beside it.
"""
START_RULES = {
    "paper": "Random probabilities (the papers)",
    "partitions": "Random partitions",
    "splits": "Splits of K = 1",
    "subsets": "Small random subsets",
    "mixed": "Mixed",
}


def replicate(seed: int, number: int) -> Replicate:
    return Replicate(seed, "ringle", {"design": "table1"}, number)


def draw(rng: np.random.Generator) -> pd.DataFrame:
    """Independent normal answers, neither rounded nor cut off at the ends of the scale."""
    construct = np.repeat(np.arange(len(ITEMS)), list(ITEMS.values()))
    values = rng.normal(MEANS[GROUP][:, construct], DEVIATIONS[GROUP][:, construct])
    return pd.DataFrame(values, columns=[item for items in _BLOCKS.values() for item in items])


def split_name(labels: Ints) -> str:
    """The pairing of groups that at least nine cases in ten follow, or "other"."""
    for name, split in SPLITS.items():
        if match_labels(split, labels, 2)[1] >= 0.9 * CASES:
            return name
    return "other"


def expected_r_squared() -> float:
    """The pooled R² that Table 1 implies in a large sample, with equal weights in each block."""
    noise = (DEVIATIONS**2).mean(axis=0) / np.array(list(ITEMS.values()))
    cov = np.cov(MEANS, rowvar=False, bias=True) + np.diag(noise)
    return float(cov[2, :2] @ np.linalg.solve(cov[:2, :2], cov[:2, 2]) / cov[2, 2])
