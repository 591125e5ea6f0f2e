"""How sure a mixture's number of segments and its assignments are, in plain words."""

from bisect import bisect
from collections.abc import Mapping

import numpy as np
import pandas as pd

_GRADES = ("a toss-up", "a close call", "fairly sure", "clear")
_CLEAR = 10


def points(gap: float) -> str:
    """A clear gap between criteria has no digits: they depend on where each search ended."""
    return f"over {_CLEAR}" if gap > _CLEAR else f"{gap:.1f}"


def margin(scores: Mapping[int, float], chosen: int, criterion: str) -> str:
    """Kass and Raftery's (1995) grades of evidence."""
    rivals = {k: score - scores[chosen] for k, score in scores.items() if k != chosen}
    if not rivals:
        return " No other number could be compared."
    if chosen == max(scores):
        return " No larger number could be compared, so there may be more."
    rival = min(rivals, key=lambda k: rivals[k])
    grade = _GRADES[bisect([2, 6, _CLEAR], rivals[rival])]
    return (
        f" That number is {grade}: the next best, {rival}, is {points(rivals[rival])} {criterion} "
        "points behind."
    )


def placed(posterior: pd.DataFrame, weights: pd.Series | None) -> str:
    sure = np.average(posterior.max(axis=1) > 0.8, weights=weights)
    return f"{sure:.0%} of respondents can be placed with over 80% certainty."
