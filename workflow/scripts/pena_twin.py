"""Section 6's course on a batch of draws of the twin."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.pena.course import on_twin
from csatlab.studies.pena.paper import printed_model
from csatlab.studies.pena.twin import Population

snakemake: Any

with logged(snakemake):
    params, population = snakemake.params, Population.load(snakemake.input.population)
    model = printed_model(read_published(snakemake.input.published))
    rows = on_twin(population, model, params.points, params.seed, batch_numbers(snakemake))
    write_rows(rows, snakemake.output.rows)
