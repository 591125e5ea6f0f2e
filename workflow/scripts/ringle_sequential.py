"""A batch of the experiment: pooled PLS and K-means."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.ringle.sequential import simulate

snakemake: Any

with logged(snakemake):
    write_rows(simulate(snakemake.params.seed, batch_numbers(snakemake)), snakemake.output.rows)
