"""A batch of the rounding study and of the comparison of weight predictors."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.montecarlo.replicates import write_rows
from csatlab.montecarlo.seeds import Replicate
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.pena import course, paper
from csatlab.studies.pena.rounding import simulate

snakemake: Any

with logged(snakemake):
    params, data = (
        snakemake.params,
        course.read_data(snakemake.input.data, snakemake.params.original),
    )
    if params.original:
        first = Replicate.on("original", params.seed, paper.STUDY, 0)
        model = course.model_of(course.fit(data, params.points, first))
    else:
        model = paper.printed_model(read_published(snakemake.input.published))
    rows = simulate(data, model, params.points, params.seed, batch_numbers(snakemake))
    write_rows(rows, snakemake.output.rows)
