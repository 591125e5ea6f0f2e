"""The paper's whole course on its own data, once for each seed in a batch."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.estimators.path_model import parse_model
from csatlab.montecarlo.replicates import write_rows
from csatlab.pipeline.job import batch_numbers, logged
from csatlab.studies.hahn import paper
from csatlab.studies.hahn.simulate import on_original
from csatlab.survey.spec import Original
from csatlab.twins.original import read_original

snakemake: Any

with logged(snakemake):
    params, published = snakemake.params, read_published(snakemake.input.published)
    items = parse_model(paper.SYNTAX).indicators
    data = read_original(Original(**params.original), items, paper.SCALE, paper.DESCRIPTORS)
    rows = on_original(data, published, params.seed, batch_numbers(snakemake), params.starts)
    write_rows(rows, snakemake.output.rows)
