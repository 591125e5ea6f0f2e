"""Write a rule's sections of the report."""

from pathlib import Path
from typing import Any

from csatlab.report.files import write_sections
from csatlab.report.section import Section


def publish(job: Any, *sections: Section) -> None:
    """An exhibit that the rule does not declare would never be rebuilt, so it is an error."""
    written = write_sections(sections, Path(job.output.section), job.rule, job.params.quick)
    if extra := set(written) - {Path(file) for file in job.output}:
        raise RuntimeError(f"Rule {job.rule} must declare {sorted(map(str, extra))} as output.")
