"""A paper's table in its own layout, with our values beside the printed ones."""

from collections.abc import Iterable

import pandas as pd

from csatlab.audit.checks import Check
from csatlab.report.section import Table


def comparison_table(exhibit: str, title: str, checks: Iterable[Check], note: str = "") -> Table:
    """Each printed row, followed by the median of our draws and the ends of its band."""
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for check in checks:
        printed = check.printed
        if printed.exhibit == exhibit and check.basis in ("simulation", "twin", "original"):
            values = {
                "printed": printed.value,
                "ours": check.ours,
                "band from": check.low,
                "band to": check.high,
            }
            for kind, value in values.items():
                rows.setdefault((printed.row, kind), {})[printed.column] = value
    frame = pd.DataFrame([{"row": row, "value": kind, **v} for (row, kind), v in rows.items()])
    note = f"{note} Ours is the median over draws.".strip()
    return Table(exhibit, title, frame, note, headers={"row": "", "value": ""})
