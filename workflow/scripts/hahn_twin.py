"""A batch of draws of the twin, each through the paper's whole course."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.hahn.simulate import on_twin
from csatlab.twins.population import Population

snakemake: Any

with logged(snakemake):
    population, params = Population.load(snakemake.input.population), snakemake.params
    published = read_published(snakemake.input.published)
    rows = on_twin(population, published, params.seed, batch_numbers(snakemake), params.starts)
    write_rows(rows, snakemake.output.rows)
