"""Read a survey's data file."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from csatlab.errors import InputError

BLANKS = ("", "na", "n/a", "nan")
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_OTHER_FORMATS = (".xlsx", ".xls", ".ods", ".sav", ".dta")


def read_survey(
    path: str | PathLike[str], missing: Iterable[float | str] | float | str = ()
) -> pd.DataFrame:
    """Read a table with a header row, separated by commas, semicolons or tabs.

    Blank cells, NA, n/a and the codes in `missing` become NaN. A column becomes numeric when all
    its other cells are numbers. Rows are indexed from 0; empty lines are skipped.

    Raises:
        InputError: The file cannot be read with certainty; the message says where and why.
    """
    if not isinstance(path, str | PathLike):
        raise InputError(f"path must name a file, not be a {type(path).__name__}.")
    return read_numbered(Path(path), missing).reset_index(drop=True)


def read_numbered(path: Path, missing: Iterable[float | str] | float | str) -> pd.DataFrame:
    """As `read_survey`, but indexed by the row numbers that a spreadsheet would show."""
    codes = [missing] if isinstance(missing, str) or not isinstance(missing, Iterable) else missing
    cells, delimiter = _cells(path, _text(path))
    texts = pd.Series([str(code).strip().casefold() for code in codes], dtype=object)
    return pd.DataFrame({name: _typed(cells[name], texts, delimiter) for name in cells.columns})


def _text(path: Path) -> str:
    if path.suffix.lower() in _OTHER_FORMATS:
        raise InputError(f"{path}: {path.suffix} files cannot be read. Export the data as CSV.")
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    with suppress(UnicodeDecodeError):
        if "\0" not in (text := content.decode("utf-16" if wide else "utf-8-sig")):
            return text
    raise InputError(f"{path}: the text is not in UTF-8. Save the file as 'CSV UTF-8'.")


def _cells(path: Path, text: str) -> tuple[pd.DataFrame, str]:
    text = re.sub(r"\Asep=.\r?\n", "", text)  # a hint for Excel, which does not show it as a row
    first_line = re.sub(r'"[^"]*"', "", text).lstrip().partition("\n")[0]
    delimiter = max(",;\t", key=first_line.count)
    rows = dict(_rows(path, text, delimiter))
    if len(rows) < 2:
        raise InputError(f"{path}: there are no rows of data. It needs a header and answers.")
    header_row = min(rows)
    header = rows.pop(header_row)
    for number, row in rows.items():
        if len(row) < len(header) or any(row[len(header) :]):
            raise InputError(
                f"{path}: row {number} has {len(row)} cells, but the header has {len(header)}. "
                "Make the first row the header, and give every row a cell for each column."
            )
    index = pd.Index(list(rows), name="row")
    cells = pd.DataFrame([row[: len(header)] for row in rows.values()], index=index, dtype=object)
    names = [name or f"column {i}" for i, name in enumerate(header, start=1)]
    for i, name in enumerate(names):
        if name in names[:i]:
            raise InputError(
                f"{path}: columns {names.index(name) + 1} and {i + 1} are both named {name!r}. "
                "Rename one."
            )
    kept = [bool(name) or cells[i].any() for i, name in enumerate(header)]
    if 2 * sum(map(bool, header)) < sum(kept):
        raise InputError(
            f"{path}: row {header_row} names few of the columns, so it is no header. Delete any "
            "titles above the column names."
        )
    return cells.set_axis(names, axis=1).loc[:, kept], delimiter


def _rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds anything, with its number."""
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for number, row in enumerate(reader, start=1):
            if any(cells := [cell.strip() for cell in row]):
                yield number, cells
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Check the quotes.") from None


def _typed(cells: pd.Series, codes: pd.Series, delimiter: str) -> pd.Series:
    """Convert each distinct cell once: surveys have few of them."""
    positions, distinct = pd.factorize(cells)
    texts = pd.Series(distinct, dtype=object)
    numbers = _numbers(texts, delimiter)
    gaps = texts.str.casefold().isin([*BLANKS, *codes]) | numbers.isin(
        _numbers(codes, ",").dropna()
    )
    values = numbers if (gaps | numbers.notna()).all() else texts
    return pd.Series(values.mask(gaps).to_numpy()[positions], index=cells.index)


def _numbers(texts: pd.Series, delimiter: str) -> pd.Series:
    """Commas are decimal marks where they do not separate cells and the column has no points."""
    if delimiter != "," and not any("." in text for text in texts):
        texts = texts.str.replace(",", ".")
    texts = texts.str.replace("−", "-")
    numbers = [float(text) if re.fullmatch(_NUMBER, text) else np.nan for text in texts]
    return pd.Series(numbers, dtype=float)
