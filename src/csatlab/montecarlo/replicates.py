"""Rows of results, one per replicate and method, with failed fits kept."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from csatlab.errors import InputError
from csatlab.montecarlo.seeds import Replicate

Row = dict[str, object]


def attempt(replicate: Replicate, method: str, steps: Iterable[Row]) -> Row:
    """Collect the measures that a generator yields, step by step.

    If a step cannot be estimated, the row says why and keeps the measures from before it.
    """
    row: Row = {"replicate": replicate.number, "method": method, "error": ""}
    try:
        for measures in steps:
            row.update(measures)
    except InputError as error:
        row["error"] = str(error)
    return row


def write_rows(rows: Iterable[Row], path: str | Path) -> None:
    """A batch appears whole or not at all."""
    draft = Path(f"{path}.part")
    pd.DataFrame(rows).to_csv(draft, index=False, lineterminator="\n")
    draft.replace(path)


def read_rows(paths: Iterable[str | Path]) -> pd.DataFrame:
    """Join batches. `error` is NaN where the method worked."""
    return pd.concat([pd.read_csv(path) for path in paths], ignore_index=True)


def read_cells(paths: Iterable[str | Path], cells: Iterable[str]) -> pd.DataFrame:
    """The rows of these cells in this order, however the files pack them."""
    by_cell = read_rows(paths).groupby("cell")
    return pd.concat(map(by_cell.get_group, cells), ignore_index=True)
