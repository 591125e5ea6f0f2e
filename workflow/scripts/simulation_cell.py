"""A batch of one cell of the simulation study."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.simulation.simulate import simulate

snakemake: Any

with logged(snakemake):
    params = snakemake.params
    rows = simulate(params.seed, params.cell, batch_numbers(snakemake), params.starts, params.extra)
    write_rows(rows, snakemake.output.rows)
