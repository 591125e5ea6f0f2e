"""A batch of samples in each cell of a pack."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.simulation.simulate import simulate

snakemake: Any

with logged(snakemake):
    params, numbers = snakemake.params, batch_numbers(snakemake)
    cells = (simulate(params.seed, c, numbers, params.starts, params.extra) for c in params.cells)
    write_rows((row for rows in cells for row in rows), snakemake.output.rows)
