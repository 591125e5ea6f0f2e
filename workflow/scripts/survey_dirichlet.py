"""A survey's quality index by Dirichlet regression."""

from typing import Any

from csatlab.analysis.dirichlet import analyse_dirichlet
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.dirichlet import dirichlet_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    analysis = analyse_dirichlet(survey, snakemake.params.seed)
    publish(snakemake, dirichlet_section(analysis, survey.title, survey.spec.credit))
