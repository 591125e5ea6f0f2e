"""The path model that a survey file describes."""

from collections.abc import Mapping

import pandas as pd

from csatlab.estimators.inputs.ratings import Scale
from csatlab.estimators.pls.fit import fit_pls
from csatlab.estimators.pls.result import PLSResult
from csatlab.methods.paths.keys import WithCorrection


def fitted(data: pd.DataFrame, keys: WithCorrection, weights: pd.Series | None) -> PLSResult:
    return fit_pls(
        data, keys.syntax, keys.scheme, keys.missing, weights=weights, consistent=keys.consistent
    )


def scale_ends(pls: PLSResult, scales: Mapping[str, Scale | None]) -> dict[str, Scale]:
    """Of each question. Where it has no scale, its observed range stands in for one."""
    rated = pls.data[[item for block in pls.model.of_kind("items") for item in block.indicators]]
    return {name: scales.get(name) or (item.min(), item.max()) for name, item in rated.items()}


def who_answered(pls: PLSResult, construct: str) -> pd.Series:
    """Who answered none of a construct's questions adds nothing to its index's precision."""
    return pls.data.iloc[:, pls.model.items_of(construct)].notna().any(axis=1)
