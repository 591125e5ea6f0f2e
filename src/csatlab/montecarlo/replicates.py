"""Rows of results, one per replicate and method, with failed fits kept."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import pandas as pd

from csatlab.errors import InputError
from csatlab.montecarlo.seeds import Replicate

Row = dict[str, object]


def attempt(replicate: Replicate, method: str, measure: Callable[[], Mapping[str, object]]) -> Row:
    """Run one method. If its data cannot be estimated, the row says why and has no measures."""
    row: Row = {"replicate": replicate.number, "method": method, "error": ""}
    try:
        return {**row, **measure()}
    except InputError as error:
        return {**row, "error": str(error)}


def write_rows(rows: Iterable[Row], path: str | Path) -> None:
    pd.DataFrame(rows).to_csv(path, index=False, lineterminator="\n")


def read_rows(paths: Iterable[str | Path]) -> pd.DataFrame:
    """Join batches. `error` is NaN where the method worked."""
    batches = [pd.read_csv(path, float_precision="round_trip") for path in paths]
    return pd.concat(batches, ignore_index=True)
