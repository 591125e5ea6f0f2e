"""A batch of the introduction's example."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.hahn.example import simulate

snakemake: Any

with logged(snakemake):
    params = snakemake.params
    write_rows(
        simulate(params.seed, batch_numbers(snakemake), params.starts), snakemake.output.rows
    )
