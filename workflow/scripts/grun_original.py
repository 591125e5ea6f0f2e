"""Section 4's course on the paper's own data, once for each seed in a batch."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.grun import paper
from csatlab.studies.grun.course import on_original
from csatlab.studies.grun.scenarios import Application
from csatlab.survey.spec import Original
from csatlab.twins.original import read_original

snakemake: Any

with logged(snakemake):
    params, grid = snakemake.params, Application(**snakemake.params.grid)
    data = read_original(Original(**params.original), paper.ITEMS, paper.SCALE, {})
    rows = on_original(data, grid, params.starts, params.seed, batch_numbers(snakemake))
    write_rows(rows, snakemake.output.rows)
