"""A paper's printed numbers, as transcribed in resources/published."""

import csv
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path

from csatlab.errors import InputError

COLUMNS = ["exhibit", "row", "column", "published", "relation", "note"]
RELATIONS = ("", "exact", "above")


@dataclass(frozen=True)
class Printed:
    """One number, with the digits it was printed with.

    `relation` is "" for a rounded value, "exact" for a count, and "above" where the paper says
    that its result exceeds the number.
    """

    exhibit: str
    row: str
    column: str
    text: str
    relation: str = ""
    note: str = ""

    @property
    def key(self) -> tuple[str, str, str]:
        return self.exhibit, self.row, self.column

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def rounding(self) -> float:
        """Half a unit of the last printed digit."""
        return 0.0 if self.relation else 0.5 * 10.0 ** int(Decimal(self.text).as_tuple().exponent)


Published = dict[tuple[str, str, str], Printed]


def read_published(path: str | Path) -> Published:
    """Numbers by (exhibit, row, column), in the file's order."""
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        header, *rows = [*csv.reader(file)] or [[]]
    if header != COLUMNS:
        raise InputError(f"{path}: the header must be {','.join(COLUMNS)}.")
    published: Published = {}
    for line, row in enumerate(rows, start=2):
        if len(row) != len(COLUMNS) or not _is_number(row[3]) or row[4] not in RELATIONS:
            raise InputError(
                f"{path}, line {line}: give {len(COLUMNS)} cells, with a number under 'published' "
                f"and nothing or one of {', '.join(RELATIONS[1:])} under 'relation'."
            )
        printed = Printed(*row)
        if published.setdefault(printed.key, printed) is not printed:
            raise InputError(f"{path}, line {line}: {printed.key} appears twice. Keep one.")
    return published


def _is_number(text: str) -> bool:
    try:
        return Decimal(text).is_finite()
    except InvalidOperation:
        return False
