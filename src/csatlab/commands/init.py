"""csatlab init: a first survey file, guessed from the data."""

import os
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

import yaml

from csatlab.errors import InputError
from csatlab.survey.guess import Guess, guess
from csatlab.survey.read import read_sheet

_OUTCOME = r"sat|cusa|overall|loy|cusl|recomm|nps"


def init(
    data: Path, out: Path | None, sheet: str | None, encoding: str | None, header_row: int | None
) -> Path:
    out = out or data.with_suffix(".yaml")
    if out.exists():
        raise InputError(f"{out} exists already. Move it, or name another file with --out.")
    source = read_sheet(data, sheet, encoding, header_row)
    place = Path(os.path.relpath(data.resolve(), out.resolve().parent)).as_posix()
    reading = {"data": place, "sheet": sheet, "encoding": encoding, "header_row": header_row}
    found = guess(source)
    lines = [
        "# A survey file for `csatlab analyze`. Everything here is guessed from the data: check "
        "it.",
        *_comment(" ".join(source.notes)),
        *(f"{key}: {_value(value)}" for key, value in reading.items() if value),
        f"title: {_value(data.stem)}",
        *_reading(found),
        *_analyses(found),
    ]
    out.parent.mkdir(parents=True, exist_ok=True)
    with out.open("x", encoding="utf-8") as file:
        file.write("\n".join(lines) + "\n")
    return out


def _reading(found: Guess) -> Iterator[str]:
    yield "\n# The column that identifies a respondent. Results also carry the row's number."
    yield f"id: {_value(found.id)}" if found.id else "# id: respondent"
    if found.columns:
        yield "\n# Short names for long headers. Rename them here and below.\ncolumns:"
        yield from (
            f"  {_value(short)}: {_value(header)}" for short, header in found.columns.items()
        )
    yield "\n# Codes for a missing answer, besides blanks, NA and n/a. They hold in every column."
    yield f"missing: {_value(found.missing)}"
    yield "\n# The lowest and highest possible answer. Anything outside is an error."
    yield f"scale: {_value(list(found.scale))}" if found.scale else "# scale: [1, 7]"
    yield "\n# Numbers for worded answers."
    yield (
        f"answers: {_value(found.answers)}"
        if found.answers
        else "# answers: {Disagree: 1, Neutral: 2, Agree: 3}"
    )
    yield "\n# Items that are worded the other way round.\nreverse: []"
    yield "\n# Columns that say who a respondent is. Ratings on another scale land here too."
    yield f"descriptors: {_value(found.descriptors)}"
    if any("weight" in name.casefold() for name in found.unused):
        yield "# Sampling weights are not applied: every respondent counts once."
    yield from _comment(f"Not used: {_value(found.unused[:50])}" if found.unused else "")


def _analyses(found: Guess) -> Iterator[str]:
    """The path model is switched on if there are blocks for one; otherwise, response styles."""
    blocks, items = found.blocks, [item for own in found.blocks.values() for item in own]
    if len(items) < 2:
        yield "\n# No ratings were recognised. If answers are words, list them under `answers`."
        blocks, items = {"QUALITY": ["q1", "q2"], "SATISFACTION": ["q3"]}, ["q1", "q2", "q3"]
    likely = (n for word in _OUTCOME.split("|") for n in blocks if re.search(word, n.lower()))
    target = next(likely, [*blocks][-1])
    drivers, overall = [name for name in blocks if name != target], blocks[target][0]
    syntax = [f"{name} =~ {' + '.join(own)}" for name, own in blocks.items()]
    syntax.append(f"{target} ~ {' + '.join(drivers) or '...'}")
    ready, has_paths = blocks is found.blocks, bool(drivers)
    analyses = [
        (
            "Drivers and segments. `=~` lists a construct's items (`<~` if they form it rather "
            "than reflect it), and `~` what drives it. The data cannot tell the paths: these are "
            "a placeholder for your own.",
            [
                "path_model:",
                "  syntax: |",
                *(f"    {line}" for line in syntax),
                f"  target: {_value(target)}",
                "  segments: [1, 2, 3]",
            ],
            ready and has_paths,
        ),
        (
            "Segments by beliefs, corrected for how respondents use the scale.",
            [
                "response_styles:",
                f"  items: {_value(items)}",
                "  styles: [1, 2, 3, 4]",
                "  beliefs: [1, 2, 3, 4]",
            ],
            ready and not has_paths,
        ),
        (
            "A quality index: each respondent's weights for the attributes of an overall rating.",
            [
                "dirichlet:",
                f"  overall: {_value(overall)}",
                f"  attributes: {_value([item for item in items if item != overall])}",
            ],
            False,
        ),
        (
            "The path model by generalised maximum entropy, for very small samples.",
            ["gme: {}"],
            False,
        ),
    ]
    for purpose, lines, active in analyses:
        yield from ["", *_comment(purpose), *(line if active else f"# {line}" for line in lines)]


def _comment(text: str) -> list[str]:
    plain = "".join(mark if mark.isprintable() else " " for mark in text)
    return [f"# {line}" for line in textwrap.wrap(plain, 98)]


def _value(value: object) -> str:
    """On one line, and quoted where YAML needs it."""
    text = yaml.safe_dump(
        [value], default_flow_style=True, allow_unicode=True, sort_keys=False, width=2**30
    )
    if "\n" in text.strip():
        text = yaml.safe_dump([value], default_flow_style=True, default_style='"', width=2**30)
    return text.strip()[1:-1]
