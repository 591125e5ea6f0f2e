"""The ex post analysis of a survey's segments."""

import pandas as pd

from csatlab.estimators.expost.describe import SegmentDescription, describe
from csatlab.survey.load import Survey


def analyse_descriptors(
    survey: Survey, log_posterior: pd.DataFrame, seed: int
) -> SegmentDescription | None:
    """None if there is only one segment."""
    if log_posterior.shape[1] == 1:
        return None
    permutations = survey.path_model.permutations
    return describe(log_posterior, survey.descriptors, seed, survey.spec.nominal, permutations)
