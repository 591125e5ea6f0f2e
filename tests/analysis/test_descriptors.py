"""A survey's awkward descriptors cost a warning, not the analysis."""

import numpy as np
import pytest

import csatlab as cl
from csatlab.analysis.expost import analyse_descriptors
from csatlab.analysis.groups import analyse_groups
from csatlab.analysis.within import analyse_within
from csatlab.report.expost import expost_section
from csatlab.survey.load import Survey
from csatlab.survey.spec import SurveySpec
from tests.surveys import SINGLE_ITEMS, mixture_data

DATA = mixture_data(0).assign(
    city=[f"city {i % 70}" for i in range(300)], same=1.0, spend=np.minimum(np.arange(300.0), 100)
)


def survey(descriptors, labels=None, **model):
    model = {"syntax": SINGLE_ITEMS, "segments": [2], "starts": 10, "permutations": 50, **model}
    spec = SurveySpec(data="", descriptors=descriptors, labels=labels or {}, path_model=model)
    return Survey(spec, DATA, [], None, {}, spec.labels, [])


def log_posterior(segments):
    return cl.fit_fimix(cl.fit_pls(DATA, SINGLE_ITEMS), segments, 1, starts=10).log_posterior


def test_ex_post_analysis_goes_on_without_an_unusable_descriptor():
    found, warnings = analyse_descriptors(survey(["city", "segment"]), log_posterior(2), 1)
    assert list(found.ranking["descriptor"]) == ["segment"]
    assert "'city' has 70 levels" in warnings[0]


@pytest.mark.parametrize(
    ("name", "segments", "why"),
    [("same", 2, "No descriptor varies"), ("spend", 1, "only one segment")],
)
def test_the_report_says_why_there_is_no_ex_post_analysis(name, segments, why):
    section = expost_section(*analyse_descriptors(survey([name]), log_posterior(segments), 1), "")
    assert why in section.cautions[0]


def test_a_number_whose_median_is_its_maximum_still_gives_two_groups():
    found = analyse_groups(survey(["spend", "same", "city"]), 1)
    sizes = {name: fit.n for name, fit in found.comparisons["spend"].fits.items()}
    assert sizes == {"above 99": 200, "up to 99": 100}
    assert [warning.split(":")[0] for warning in found.warnings] == ["same", "city"]


@pytest.mark.parametrize("group", [1, "loyal"])
def test_a_group_is_found_by_code_or_label(group):
    within = {"descriptor": "segment", "group": group}
    title, found = analyse_within(survey(["segment"], {"segment": {1: "loyal"}}, within=within), 1)
    assert (title, found.pls.n) == ("segment = loyal", DATA["segment"].sum())
