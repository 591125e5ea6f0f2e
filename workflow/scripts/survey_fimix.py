"""A survey's FIMIX-PLS segments, beside K-means clusters."""

from typing import Any

from csatlab.analysis.segmentation import analyse_segments
from csatlab.analysis.sequential import analyse_partitions
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.clusters import partition_section
from csatlab.report.segments import segment_section
from csatlab.survey.load import load_survey
from csatlab.survey.spec import SurveySpec

snakemake: Any

with logged(snakemake):
    survey = load_survey(SurveySpec.model_validate(snakemake.params.spec))
    analysis = analyse_segments(survey.data, survey.path_model, snakemake.params.seed)
    partitions = analyse_partitions(analysis.pls, analysis.chosen, snakemake.params.seed)
    sections = segment_section(analysis, survey.title), partition_section(partitions, survey.title)
    publish(snakemake, *sections)
