"""The paper's whole course on its own data, once for each seed in a batch."""

from typing import Any

from csatlab.estimators.path_model import parse_model
from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.ringle.brigitte import DESCRIPTORS, SCALE, SYNTAX
from csatlab.studies.ringle.course import on_original
from csatlab.survey.spec import Original
from csatlab.twins.original import read_original

snakemake: Any

with logged(snakemake):
    params = snakemake.params
    items = parse_model(SYNTAX).indicators
    data = read_original(Original(**params.original), items, SCALE, DESCRIPTORS)
    rows = on_original(data, params.seed, batch_numbers(snakemake), params.starts)
    write_rows(rows, snakemake.output.rows)
