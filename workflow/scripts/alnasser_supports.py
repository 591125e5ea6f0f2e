"""When GME beats PLS, and how much of that is the supports."""

from typing import Any

from csatlab.montecarlo.replicates import read_cells
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.alnasser.grid import Alnasser
from csatlab.studies.alnasser.support_exhibits import supports_section

snakemake: Any

with logged(snakemake):
    config = Alnasser.model_validate(snakemake.params.config)
    rows = read_cells(snakemake.input.rows, (cell.name for cell in config.grid_cells()))
    publish(snakemake, supports_section(rows, config))
