"""Tables as text: rounded for reading, or whole for CSV."""

from numbers import Integral, Real
from pathlib import Path

import numpy as np
import pandas as pd

from csatlab.report.section import Table

_HEADERS = {
    "gof": "GoF",
    "loglik": "lnL",
    "n_params": "Parameters",
    "p": "p",
    "r_squared": "R²",
    "se": "SE",
    "segments": "K",
    "t": "t",
    "vif": "VIF",
}
_DIGITS = {"t": 2, "vif": 2, "loglik": 2}


def number(value: float, digits: int = 3) -> str:
    """A true minus sign, no negative zero, and nothing for NaN."""
    if np.isnan(value):
        return ""
    return f"{value:z.{digits}f}".replace("-", "−").replace("inf", "∞")


def header_row(table: Table) -> list[str]:
    """Our own snake_case names are spelled out; `headers` keeps a user's names as they are."""
    names = {**_HEADERS, **table.headers}
    return [names.get(column, _spelled_out(column)) for column in map(str, table.frame.columns)]


def _spelled_out(column: str) -> str:
    return "MCSE" if column.endswith("mcse") else column[:1].upper() + column[1:].replace("_", " ")


def body_rows(table: Table) -> list[list[str]]:
    digits = [{**_DIGITS, **table.digits}.get(column, 3) for column in table.frame.columns]
    return [
        [_cell(value, places) for value, places in zip(row, digits, strict=True)]
        for row in table.frame.itertuples(index=False)
    ]


def numeric_columns(table: Table) -> list[bool]:
    return [dtype.kind in "iuf" for dtype in table.frame.dtypes]


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = frame.copy()
    for i, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            safe.isetitem(i, frame.iloc[:, i].map(_inert))
    safe.rename(columns=_inert).to_csv(path, index=False, float_format="%.12g", lineterminator="\n")


def _inert(value: object) -> object:
    risky = isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r"))
    return f"'{value}" if risky else value


def _cell(value: object, digits: int) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if pd.isna(value):
        return ""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return number(float(value), digits)
    return str(value)
