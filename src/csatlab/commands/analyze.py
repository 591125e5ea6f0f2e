"""csatlab analyze: from a survey file to a report, tables and a workbook."""

import sys
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from tqdm import tqdm

from csatlab.commands.folder import Folder, digest
from csatlab.commands.steps import TITLES, Steps
from csatlab.errors import InputError, check_seed
from csatlab.pipeline.provenance import describe_run
from csatlab.progress import showing, tracked
from csatlab.report.files import write_sections
from csatlab.report.page import write_survey_page
from csatlab.report.respondents import PREFIXES, respondents_table
from csatlab.report.section import Section, Table
from csatlab.report.workbook import write_workbook
from csatlab.survey.load import load_survey
from csatlab.survey.spec import read_spec

REPORT, WORKBOOK = "report.html", "results.xlsx"


def analyze(file: Path, out: Path, data: Path | None, seed: int, quiet: bool) -> None:
    check_seed(seed)
    spec, folder = read_spec(file, data), Folder(out, "analyze")
    folder.check([REPORT, WORKBOOK, "tables/respondents.csv", *folder.hashes])
    steps = Steps(load_survey(spec), seed)
    sections: list[Section] = []
    with folder.replacing() as staging, showing(None if quiet else _bar):
        for k, name in enumerate(spec.analyses, start=1):
            if not quiet:
                print(f"[{k}/{len(spec.analyses)}] {TITLES[name]}", file=sys.stderr)
            try:
                sections += getattr(steps, name)()
            except InputError as error:
                raise InputError(f"{file}: {TITLES[name]}: {error}") from None
        _write(staging, steps, sections)
    if not quiet:
        for heading, sentences in steps.summary.items():
            print(
                f"\n{heading}", *(f"- {_printable(sentence)}" for sentence in sentences), sep="\n"
            )
        print(f"\nThe report is {out / REPORT}")


def _write(folder: Path, steps: Steps, sections: list[Section]) -> None:
    survey, record = steps.survey, folder / "sections.json"
    respondents = respondents_table(survey, sections)
    sections[0] = replace(sections[0], exhibits=[*sections[0].exhibits, respondents])
    write_sections(tracked(sections, "Writing"), record, "", False)
    source = Path(survey.spec.data)
    settings = {**survey.spec.model_dump(exclude_none=True), "data": source.name}
    run = {"Data": f"{source.name}, SHA-256 {digest(source)}", **describe_run(settings, steps.seed)}
    write_survey_page(folder / REPORT, record, steps.summary, run)
    record.unlink()
    tables = [t for section in sections for t in section.exhibits if isinstance(t, Table)]
    joined = {*PREFIXES, "styles_latent"}
    write_workbook(folder / WORKBOOK, steps.summary, [t for t in tables if t.name not in joined])


def _bar(steps: Collection[Any], label: str) -> Iterable[Any]:
    return tqdm(steps, desc=f"  {label}", leave=False, disable=None)


def _printable(text: str) -> str:
    """A label from a file must not steer the terminal."""
    return "".join(mark if mark.isprintable() else " " for mark in text)
