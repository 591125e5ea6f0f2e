"""Figures 1 to 6, from the original data or one draw of the twin."""

from typing import Any

from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.pena.course import read_data
from csatlab.studies.pena.figures import figures_section

snakemake: Any

with logged(snakemake):
    params, data = snakemake.params, read_data(snakemake.input.data, snakemake.params.original)
    publish(snakemake, figures_section(data, params.points, params.seed, bool(params.original)))
