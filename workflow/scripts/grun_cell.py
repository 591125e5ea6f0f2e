"""A batch of one scenario of Grün and Dolnicar's simulation, under one reading."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.grun.scenarios import Cell, Design, Search
from csatlab.studies.grun.simulate import simulate

snakemake: Any

with logged(snakemake):
    params = snakemake.params
    cell = Cell(**{**params.cell, "design": Design(**params.cell["design"])})
    rows = simulate(params.seed, cell, Search(**params.search), batch_numbers(snakemake))
    write_rows(rows, snakemake.output.rows)
