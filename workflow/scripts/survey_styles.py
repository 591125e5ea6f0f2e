"""A survey's belief segments, with and without response styles."""

from typing import Any

from csatlab.analysis.response_styles import analyse_styles
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.response_styles import styles_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    analysis = analyse_styles(survey, snakemake.params.seed)
    publish(snakemake, styles_section(analysis, survey.title, survey.spec.credit))
