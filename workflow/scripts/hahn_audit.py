"""The paper's tables and their audit."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.audit.table import audit_table, write_audit
from csatlab.montecarlo.replicates import read_rows
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.hahn.checks import all_checks
from csatlab.studies.hahn.exhibits import course_section, printed_section
from csatlab.studies.hahn.paper import STUDY
from csatlab.twins.evidence import Evidence

snakemake: Any

with logged(snakemake):
    published = read_published(snakemake.input.published)
    evidence = Evidence(read_rows(snakemake.input.rows), snakemake.params.original)
    checks = all_checks(published, evidence)
    write_audit(audit_table(STUDY, published, checks), snakemake.output.audit)
    publish(snakemake, printed_section(published), course_section(published, evidence, checks))
