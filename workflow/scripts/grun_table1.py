"""Table 1, the sensitivity table, and their audit."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.audit.table import audit_table, write_audit
from csatlab.montecarlo.replicates import read_rows
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.grun.paper import STUDY
from csatlab.studies.grun.scenarios import Simulation
from csatlab.studies.grun.simulation_checks import simulation_checks, simulation_numbers
from csatlab.studies.grun.simulation_exhibits import simulation_section

snakemake: Any

with logged(snakemake):
    published = simulation_numbers(read_published(snakemake.input.published))
    rows, config = read_rows(snakemake.input.rows), Simulation(**snakemake.params.config)
    checks = simulation_checks(published, rows, config)
    write_audit(audit_table(STUDY, published, checks), snakemake.output.audit)
    publish(snakemake, simulation_section(rows, config, checks))
