"""A batch of samples of one design and size, under one set of supports or both kinds of PLS."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.alnasser.grid import Cell
from csatlab.studies.alnasser.simulate import simulate

snakemake: Any

with logged(snakemake):
    cell = Cell.model_validate(snakemake.params.cell)
    write_rows(
        simulate(snakemake.params.seed, cell, batch_numbers(snakemake)), snakemake.output.rows
    )
