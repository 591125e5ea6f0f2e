"""Compare a run with the snapshot.

The same seed gives the same draws, but another processor or library rounds differently, and a
search can then end at another optimum in a few replicates. The tolerances allow for that.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pandas as pd

from csatlab.audit.table import read_audit
from csatlab.errors import InputError
from csatlab.pipeline.snapshot import findings
from csatlab.report.cells import write_csv
from csatlab.report.prose import counted

BAND_SHARE, RELATIVE = 0.05, 1e-6
"""An audited number may move by this share of its band's width, plus this share of itself."""
PROSE_SHARE = 0.01
"""A number in a finding may move by this share of itself, or a decimal by its last digit."""
_KEY, _VALUES = ["study", "exhibit", "row", "column"], ["ours", "low", "high"]
_NUMBER = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?")
_SHOWN = 20
Move = tuple[str, str, str]


def verify(snapshot: Path, exhibits: Iterable[str], audit: str, listing: Path) -> tuple[str, bool]:
    """Write what moved to `listing`. Returns a message, and whether nothing did."""
    if not all((snapshot / name).is_file() for name in ("audit.csv", "summary.md")):
        raise InputError(f"There is no snapshot in {snapshot}. Make one with the target snapshot.")
    now = read_audit(audit)
    moves = [*_audit_moves(read_audit(snapshot / "audit.csv"), now)]
    moves += _finding_moves((snapshot / "summary.md").read_text("utf-8"), findings(exhibits))
    write_csv(pd.DataFrame(moves, columns=["result", "snapshot", "now"]), listing)
    if not moves:
        return f"Nothing moved: {len(now):,} checks and all findings agree with the snapshot.", True
    lines = [f"{result}\n  was: {was}\n  now: {new}" for result, was, new in moves[:_SHOWN]]
    return "\n".join([*lines, f"{counted(len(moves), 'result')} moved; see {listing}."]), False


def _audit_moves(before: pd.DataFrame, now: pd.DataFrame) -> Iterator[Move]:
    old, new = before.set_index(_KEY).align(now.set_index(_KEY), join="outer", axis=0)
    width = (old["high"] - old["low"]).replace(np.inf, 0).fillna(0).to_numpy()[:, None]
    close = np.isclose(
        new[_VALUES], old[_VALUES], RELATIVE, 1e-9 + BAND_SHARE * width, equal_nan=True
    )
    same = (
        close.all(axis=1)
        & (old["verdict"] == new["verdict"])
        & (old["published"] == new["published"])
    )
    for key in old.index[~same]:
        yield ", ".join(key), _described(old.loc[key]), _described(new.loc[key])


def _described(row: pd.Series) -> str:
    if pd.isna(row["verdict"]):
        return "absent"
    numbers = "ours {:.6g}, band {:.6g} to {:.6g}".format(*row[_VALUES])
    return f"{row['verdict']}: printed {row['published']}, {numbers}"


def _finding_moves(summary: str, now: dict[str, list[str]]) -> Iterator[Move]:
    parts = (part.splitlines() for part in summary.split("\n## ")[1:])
    before = {
        f"## {lines[0]}": [line for line in lines if line.startswith("- ")] for lines in parts
    }
    for heading in {**before, **now}:
        for old, new in zip_longest(
            before.get(heading, []), now.get(heading, []), fillvalue="- absent"
        ):
            if not _say_the_same(old, new):
                yield f"A finding on {heading[3:]}", old[2:], new[2:]


def _say_the_same(old: str, new: str) -> bool:
    if _NUMBER.split(old) != _NUMBER.split(new):
        return False
    for texts in zip(_NUMBER.findall(old), _NUMBER.findall(new), strict=True):
        a, b = (float(text.replace(",", "")) for text in texts)
        places = len(texts[0].partition(".")[2])
        if abs(a - b) > max(PROSE_SHARE * a, 1.001 * 10.0**-places * (places > 0)):
            return False
    return True
