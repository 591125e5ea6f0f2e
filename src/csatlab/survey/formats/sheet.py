"""A data file's cells, before they are turned into numbers."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from csatlab import limits
from csatlab.errors import InputError


@dataclass(frozen=True, eq=False)
class Sheet:
    """`cells` is indexed by the row numbers that the user's own program shows.

    `questions` and `labels` are by column. `notes` say what was assumed or left out.
    """

    cells: pd.DataFrame
    decimal_comma: bool = False
    questions: dict[str, str] = field(default_factory=dict)
    labels: dict[str, dict[float | str, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def check_shape(path: Path, rows: int, columns: int) -> None:
    sizes = {"rows": (rows, limits.ROWS), "columns": (columns, limits.COLUMNS)}
    for unit, (size, most) in {**sizes, "cells": (rows * columns, limits.CELLS)}.items():
        if size > most:
            raise InputError(
                f"{path}: it has more than {most:,} {unit}, which is the limit. Delete the rows "
                "and columns that you do not need, empty ones included."
            )
