"""What samples of the survey's size can recover."""

from typing import Any

from csatlab.montecarlo.replicates import read_rows
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.hahn.recovery_exhibits import example_section, recovery_section

snakemake: Any

with logged(snakemake):
    twin, example = read_rows(snakemake.input.twin), read_rows(snakemake.input.example)
    publish(snakemake, recovery_section(twin), example_section(example))
