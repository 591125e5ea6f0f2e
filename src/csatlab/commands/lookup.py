"""csatlab audit: the verdicts on one paper, or on one of its tables."""

import textwrap
import unicodedata
from pathlib import Path

from csatlab.audit.table import COLUMNS, read_audit
from csatlab.errors import InputError, check_choice
from csatlab.pipeline.project import PROJECT
from csatlab.report.comparison import as_text


def look_up(study: str, exhibit: str | None, verdict: str | None, file: Path | None) -> str:
    """From `file`; else from a run in this folder; else from the snapshot of a full run."""
    own = Path("results/audit.csv")
    file = file or (own if own.is_file() else PROJECT / "reports/snapshot/audit.csv")
    with file.open("rb") as opened:
        if opened.readline().strip() != ",".join(COLUMNS).encode():
            raise InputError(f"{file} is no audit table. Name a run's results/audit.csv.")
    rows = read_audit(file)
    for column, wanted in (("study", study), ("exhibit", exhibit), ("verdict", verdict)):
        if wanted is not None:
            names = {_bare(name): name for name in rows[column]}
            wanted = names.get(_bare(wanted), wanted)
            check_choice(column, wanted, list(dict.fromkeys(rows[column])))
            rows = rows[rows[column] == wanted]
    lines = [f"From {file}"]
    if exhibit is None and verdict is None:
        return "\n".join(
            [*lines, rows.groupby(["exhibit", "verdict"]).size().unstack(fill_value=0).to_string()]
        )
    for row in rows.itertuples():
        texts = as_text(row.published, row.ours, row.low, row.high)
        numbers = ", ".join(f"{name} {text}" for name, text in texts.items() if text)
        lines.append(f"{row.verdict:<13}{row.exhibit}, {row.row}, {row.column}: {numbers}")
        lines += textwrap.wrap(row.note, 100, initial_indent=" " * 13, subsequent_indent=" " * 13)
    return "\n".join(lines)


def _bare(name: str) -> str:
    """Peña is pena, and Table 3 is table3."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.lower())))
