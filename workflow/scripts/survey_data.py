"""What a survey's data hold, and what is wrong with them."""

from typing import Any

from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.data import data_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec), snakemake.params.ratings)
    publish(snakemake, data_section(survey))
