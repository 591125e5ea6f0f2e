"""A priori segmentation: PLS in the groups of each descriptor."""

from dataclasses import dataclass

import pandas as pd

from csatlab.errors import InputError
from csatlab.estimators.inputs.descriptors import is_nominal
from csatlab.estimators.inputs.text import as_text
from csatlab.estimators.pls.groups import GroupComparison, compare_groups
from csatlab.methods.groups.keys import GroupKeys
from csatlab.methods.groups.levels import compare_levels
from csatlab.methods.paths.fit import fitted, scale_ends, who_answered
from csatlab.survey.load import Survey


@dataclass(frozen=True, eq=False)
class GroupAnalysis:
    """A comparison for each descriptor; `warnings` includes those that allowed none.

    `levels` has each group's index of the `target`.
    """

    target: str
    levels: pd.DataFrame
    comparisons: dict[str, GroupComparison]
    warnings: list[str]


def analyse_groups(survey: Survey, keys: GroupKeys, seed: int) -> GroupAnalysis:
    """A descriptor that is a number is cut at its median."""
    pls = fitted(survey.model_data, keys, survey.weights)
    groupings = {
        name: column if is_nominal(column, survey.spec.nominal) else _halves(column, survey.weights)
        for name, column in survey.descriptors.items()
    }
    index = pls.index_scores(scale_ends(pls, survey.scales))[keys.outcome]
    levels = compare_levels(index[who_answered(pls, keys.outcome)], groupings, survey)
    comparisons, warnings = {}, []
    for name, groups in groupings.items():
        try:
            comparisons[name] = compare_groups(pls, groups, keys.permutations, seed)
            warnings += [f"{name}: {warning}" for warning in comparisons[name].warnings]
        except InputError as error:
            warnings.append(f"{name}: not compared. {error}")
    return GroupAnalysis(keys.outcome, levels, comparisons, warnings)


def _halves(column: pd.Series, weights: pd.Series | None) -> pd.Series:
    """Where the median is also the maximum, the cut falls just below it."""
    cut = min(_median(column, weights), column[column < column.max()].max())
    names = {False: f"up to {as_text(cut)}", True: f"above {as_text(cut)}"}
    return (column > cut).map(names).where(column.notna())


def _median(column: pd.Series, weights: pd.Series | None) -> float:
    if weights is None or column.isna().all():
        return float(column.median())
    given = column.dropna().sort_values()
    below = weights[given.index].cumsum() / weights[given.index].sum()
    return float(given[below >= 0.5 - 1e-12].iloc[0] + given[below > 0.5 + 1e-12].iloc[0]) / 2
