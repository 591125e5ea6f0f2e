"""Section 4's course on a batch of draws."""

from typing import Any

from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.grun.course import on_draws
from csatlab.studies.grun.population import Population
from csatlab.studies.grun.scenarios import Application

snakemake: Any

with logged(snakemake):
    params, population = snakemake.params, Population.load(snakemake.input.population)
    grid = Application(**params.grid)
    rows = on_draws(population, grid, params.starts, params.seed, batch_numbers(snakemake))
    write_rows(rows, snakemake.output.rows)
