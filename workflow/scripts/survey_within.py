"""FIMIX-PLS within one group of a survey."""

from typing import Any

from csatlab.analysis.within import analyse_within
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.segments import segment_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    group, analysis = analyse_within(survey, snakemake.params.seed)
    publish(snakemake, segment_section(analysis, survey.title, within=group))
