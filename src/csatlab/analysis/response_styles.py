"""A survey's belief segments, with and without response styles."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from csatlab.analysis.expost import analyse_descriptors
from csatlab.errors import InputError
from csatlab.estimators.expost.describe import SegmentDescription
from csatlab.estimators.response_styles.fit import fit_response_styles
from csatlab.estimators.response_styles.result import StylesResult
from csatlab.estimators.response_styles.selection import StylesSelection, select_response_styles
from csatlab.survey.load import Survey, required


@dataclass(frozen=True, eq=False)
class StylesAnalysis:
    """`restricted` holds section 5's forms at the chosen size."""

    selection: StylesSelection
    chosen: StylesResult
    ignoring: StylesResult
    restricted: dict[str, StylesResult]
    answers: pd.DataFrame
    description: SegmentDescription | None


def analyse_styles(survey: Survey, seed: int) -> StylesAnalysis:
    """One style and one belief segment are always among the candidates."""
    spec = required(survey.spec.response_styles, "response_styles")
    answers = survey.data[spec.items]
    shared: dict[str, Any] = {
        **spec.model_dump(include={"starts", "penalty", "anchor", "by_item"}),
        "scale": survey.scale,
        "seed": seed,
        "covariates": survey.covariates(spec.covariates) if spec.covariates else None,
        "item_covariates": pd.DataFrame(spec.item_covariates, spec.items)
        if spec.item_covariates
        else None,
    }
    grid: dict[str, Any] = {"beliefs": [1, *spec.beliefs], "criterion": spec.criterion, **shared}
    selection = select_response_styles(
        answers, [1, *spec.styles], max_pairs=spec.max_pairs, form=spec.form, **grid
    )
    plain = select_response_styles(answers, [1], **grid) if spec.form == "aligned" else selection
    chosen, ignoring = selection.recommended, plain.without_styles
    if chosen is None or ignoring is None:
        raise InputError(selection.warnings[0] if chosen is None else plain.warnings[0])
    r, b = chosen.styles, chosen.beliefs
    restricted = {}
    if spec.form == "joint" and min(r, b) > 1:
        restricted["independent"] = fit_response_styles(answers, r, b, form="independent", **shared)
        restricted["aligned"] = fit_response_styles(answers, r, r, form="aligned", **shared)
    log_posterior = np.log(chosen.belief_posterior.clip(lower=1e-300))
    description = analyse_descriptors(survey, log_posterior, seed)[0]
    return StylesAnalysis(selection, chosen, ignoring, restricted, answers, description)
