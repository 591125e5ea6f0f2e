"""Write a rule's section of the report."""

from pathlib import Path
from typing import Any

from csatlab.report.files import write_section
from csatlab.report.section import Section


def publish(job: Any, section: Section) -> None:
    """An exhibit that the rule does not declare would never be rebuilt, so it is an error."""
    written = write_section(section, Path(job.output.section), job.rule, job.params.quick)
    if extra := set(written) - {Path(file) for file in job.output}:
        raise RuntimeError(f"Rule {job.rule} must declare {sorted(map(str, extra))} as output.")
