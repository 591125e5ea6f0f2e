"""Figures 1 and 2, and the population from which the last experiment draws.

With the original data, both come from the model fitted to them.
"""

from pathlib import Path
from typing import Any

from csatlab.audit.published import read_published
from csatlab.montecarlo.seeds import Replicate
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.report.cells import write_csv
from csatlab.studies.grun import course, paper, twin
from csatlab.studies.grun.application_exhibits import figures_section
from csatlab.studies.grun.scenarios import Application
from csatlab.survey.spec import Original
from csatlab.twins.original import read_original

snakemake: Any

with logged(snakemake):
    params, population = (
        snakemake.params,
        twin.population(read_published(snakemake.input.published)),
    )
    replicate = Replicate.on("twin", params.seed, paper.STUDY, 0)
    data = population.draw(paper.N, paper.ITEMS, replicate.rng("data")).data
    write_csv(data, Path(snakemake.output.sample))
    if params.original:
        data = read_original(Original(**params.original), paper.ITEMS, paper.SCALE, {})
    selection = course.select(data, Application(**params.grid), params.starts, replicate)
    if params.original:
        population = course.fitted_population(selection)
    population.save(snakemake.output.population)
    publish(snakemake, figures_section(selection, bool(params.original)))
