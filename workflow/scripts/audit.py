"""Join the studies' audits."""

from typing import Any

from csatlab.audit.table import join_audits, write_audit
from csatlab.pipeline.job import logged

snakemake: Any

with logged(snakemake):
    write_audit(join_audits(snakemake.input.parts, snakemake.params.quick), snakemake.output.table)
