"""Who is in a survey's segments."""

from typing import Any

from csatlab.analysis.expost import analyse_descriptors
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.expost import expost_section, read_log_posterior
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    log_posterior = read_log_posterior(snakemake.input.memberships)
    description, warnings = analyse_descriptors(survey, log_posterior, snakemake.params.seed)
    publish(snakemake, expost_section(description, warnings, survey.title))
