"""A survey's path model by GME, beside PLS."""

from typing import Any

from csatlab.analysis.gme import analyse_gme
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.gme import gme_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    analysis = analyse_gme(survey, snakemake.params.seed)
    publish(snakemake, gme_section(analysis, survey.title, survey.spec.credit))
