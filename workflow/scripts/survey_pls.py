"""A survey's PLS path model."""

from typing import Any

from csatlab.analysis.path_model import analyse_paths
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.paths import path_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    analysis = analyse_paths(survey.data, survey.path_model, survey.scale, snakemake.params.seed)
    publish(snakemake, path_section(analysis, survey.title, survey.spec.credit))
