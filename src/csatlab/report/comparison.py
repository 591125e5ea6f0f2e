"""Printed numbers beside ours."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from csatlab.audit.checks import Check
from csatlab.report.cells import number
from csatlab.report.section import Table


def comparison_table(exhibit: str, title: str, checks: Iterable[Check], note: str = "") -> Table:
    """A paper's table in its own layout: each printed row, then ours, then the band."""
    tidy = []
    rows: dict[str, dict[str, dict[str, str]]] = {}
    for check in checks:
        printed = check.printed
        if printed.exhibit == exhibit and check.basis != "arithmetic":
            numbers = (check.ours, check.low, check.high)
            tidy.append([printed.row, printed.column, printed.value, *numbers, check.verdict])
            for kind, text in as_text(printed.text, *numbers).items():
                rows.setdefault(printed.row, {}).setdefault(kind, {})[printed.column] = text
    layout = pd.DataFrame(
        {"row": row if kind == "printed" else "", "kind": kind, **cells}
        for row, kinds in rows.items()
        for kind, cells in kinds.items()
        if any(cells.values())
    )
    columns = ["row", "column", "published", "ours", "low", "high", "verdict"]
    headers = {**{name: name for name in layout}, "row": "", "kind": ""}
    return Table(exhibit, title, pd.DataFrame(tidy, columns=columns), note, headers, layout=layout)


def as_text(published: str, ours: float, low: float, high: float) -> dict[str, str]:
    """Ours and the band have enough digits that a near miss can be seen."""
    places = len(published.partition(".")[2])
    whole = not places and all(float(value).is_integer() for value in (ours, low, high))
    digits = 0 if whole else max(places + 1, 3) if places else 1
    first, last = number(low, digits), number(high, digits)
    if low == -np.inf:
        band = f"up to {last}"
    elif high == np.inf:
        band = f"from {first}"
    else:
        band = first if first == last else f"{first} to {last}"
    return {"printed": published.replace("-", "−"), "ours": number(ours, digits), "band": band}
