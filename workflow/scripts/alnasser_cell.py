"""A batch of samples in each cell of a pack."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.alnasser.grid import Cell
from csatlab.studies.alnasser.simulate import simulate

snakemake: Any

with logged(snakemake):
    cells, numbers = map(Cell.model_validate, snakemake.params.cells), batch_numbers(snakemake)
    rows = (row for cell in cells for row in simulate(snakemake.params.seed, cell, numbers))
    write_rows(rows, snakemake.output.rows)
