"""Tables as an Excel workbook, in which text is never a formula."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter import Workbook

from csatlab.report.section import Table

_MOST_COLUMNS = 16_384


def write_workbook(
    path: Path, summary: Mapping[str, Sequence[str]], tables: Sequence[Table]
) -> None:
    """The summary, a list of contents, then a sheet per table. Rows are streamed to disk."""
    with Workbook(path, {"constant_memory": True, "tmpdir": path.parent}) as book:
        bold, wrapped = (
            book.add_format({"bold": True}),
            book.add_format({"text_wrap": True, "valign": "top"}),
        )
        opening, row = book.add_worksheet("Summary"), 0
        opening.set_column(0, 0, 120, wrapped)
        for heading, sentences in summary.items():
            for k, text in enumerate([heading, *sentences]):
                opening.write_string(row + k, 0, _plain(text), wrapped if k else bold)
            row += len(sentences) + 2
        contents = pd.DataFrame(
            [(t.name, t.title, t.note) for t in tables], columns=["sheet", "title", "note"]
        )
        _write(book.add_worksheet("Contents"), contents, bold)
        for table in tables:
            _write(book.add_worksheet(table.name), table.frame.iloc[:, :_MOST_COLUMNS], bold)


def _write(sheet: Any, frame: pd.DataFrame, bold: Any) -> None:
    sheet.freeze_panes(1, 0)
    for j, (name, column) in enumerate(frame.items()):
        texts = column[:100] if column.dtype.kind == "O" else []
        sheet.set_column(j, j, min(max(10, *(len(str(text)) for text in [name, *texts])) + 2, 70))
        sheet.write_string(0, j, _plain(name), bold)
    for i, row in enumerate(frame.itertuples(index=False, name=None), start=1):
        for j, value in enumerate(row):
            if isinstance(value, bool | np.bool_):
                sheet.write_boolean(i, j, bool(value))
            elif isinstance(value, float | int | np.number) and math.isfinite(value):
                sheet.write_number(i, j, value)
            elif not pd.isna(value):
                sheet.write_string(i, j, _plain(value))


def _plain(value: object) -> str:
    """XlsxWriter would take text in <r> tags for its own markup."""
    text = str(value)
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
