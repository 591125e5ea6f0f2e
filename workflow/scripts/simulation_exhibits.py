"""The simulation study's tables and figures."""

from typing import Any

from csatlab.montecarlo.replicates import read_cells
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.simulation.exhibits import simulation_section
from csatlab.studies.simulation.grid import Grid

snakemake: Any

with logged(snakemake):
    grid = Grid.model_validate(snakemake.params.grid)
    publish(snakemake, simulation_section(read_cells(snakemake.input.rows, grid.cells()), grid))
