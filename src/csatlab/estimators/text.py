"""The layout that every result's `summary()` shares."""

from collections.abc import Mapping, Sequence

import pandas as pd


def summary_text(head: str, tables: Mapping[str, pd.DataFrame], warnings: Sequence[str]) -> str:
    parts = [head, *(f"Warning: {warning}" for warning in warnings)]
    for title, table in tables.items():
        body = table.to_string(index=False, float_format="{:.3f}".format, na_rep="-")
        parts.append(f"\n{title}\n{body}")
    return "\n".join(parts)
