"""A batch of the experiment: FIMIX-PLS."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.ringle.mixture import simulate

snakemake: Any

with logged(snakemake):
    params = snakemake.params
    rows = simulate(params.seed, batch_numbers(snakemake), params.starts_per_rule)
    write_rows(rows, snakemake.output.rows)
