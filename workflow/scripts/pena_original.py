"""Section 6's course on the paper's own data, once for each seed in a batch."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.pena.course import on_original, read_data

snakemake: Any

with logged(snakemake):
    params, data = snakemake.params, read_data(snakemake.input.data, snakemake.params.original)
    rows = on_original(data, params.points, params.seed, batch_numbers(snakemake))
    write_rows(rows, snakemake.output.rows)
