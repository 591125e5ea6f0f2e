"""The paper's tables and their audit."""

from typing import Any

from csatlab.audit.published import read_published
from csatlab.audit.table import audit_table, write_audit
from csatlab.montecarlo.replicates import read_rows
from csatlab.pipeline.job import logged
from csatlab.pipeline.publish import publish
from csatlab.studies.pena.checks import all_checks
from csatlab.studies.pena.exhibits import course_section, printed_section, rounding_section
from csatlab.studies.pena.paper import STUDY
from csatlab.twins.evidence import Evidence

snakemake: Any

with logged(snakemake):
    published = read_published(snakemake.input.published)
    evidence = Evidence(read_rows(snakemake.input.rows), snakemake.params.original)
    rounding = read_rows(snakemake.input.rounding)
    checks = all_checks(published, evidence, rounding)
    write_audit(audit_table(STUDY, published, checks), snakemake.output.audit)
    publish(
        snakemake,
        printed_section(published, checks),
        course_section(evidence, checks),
        rounding_section(rounding, checks, evidence.original),
    )
