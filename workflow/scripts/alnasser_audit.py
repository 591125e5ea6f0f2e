"""Tables 1 and 2, the example of 12, and their audit."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.audit.table import audit_table, write_audit
from csatlab.montecarlo.replicates import read_cells
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.alnasser import example
from csatlab.studies.alnasser.checks import all_checks
from csatlab.studies.alnasser.design import STUDY
from csatlab.studies.alnasser.exhibits import tables_section
from csatlab.studies.alnasser.grid import Alnasser

snakemake: Any

with logged(snakemake):
    published = read_published(snakemake.input.published)
    config, seed = Alnasser.model_validate(snakemake.params.config), snakemake.params.seed
    rows = read_cells(snakemake.input.rows, (cell.name for cell in config.table_cells()))
    indices = example.index_draws(config, seed)
    checks = all_checks(published, rows, indices, config)
    write_audit(audit_table(STUDY, published, checks), snakemake.output.audit)
    sections = (
        tables_section(published, rows, config, checks),
        example.example_section(published, config, seed, indices),
    )
    publish(snakemake, *sections)
