"""PLS in the groups of a survey's descriptors."""

from typing import Any

from csatlab.analysis.groups import analyse_groups
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.groups import group_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    publish(snakemake, group_section(analyse_groups(survey, snakemake.params.seed), survey.title))
