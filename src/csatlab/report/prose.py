"""Small pieces of sentences that are filled from results."""

import re
from collections.abc import Iterable, Mapping

import pandas as pd


def joined(parts: Iterable[object]) -> str:
    """Join as "a, b and c"."""
    *most, last = [str(part) for part in parts]
    return f"{', '.join(most)} and {last}" if most else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def arrow(source: str, target: str) -> str:
    return f"{source} → {target}"


def picks_sentence(picks: Mapping[str, int]) -> str:
    """Say "K = 1 by MDL5; K = 2 by BIC and CAIC"."""
    return "; ".join(
        f"K = {k} by {joined(name for name in picks if picks[name] == k)}"
        for k in sorted(set(picks.values()))
    )


def exhibit_title(exhibit: str) -> str:
    """Say "Table 3" for table3."""
    return "Running text" if exhibit == "text" else re.sub(r"(\d+)", r" \1", exhibit).capitalize()


def failures(rows: pd.DataFrame) -> list[str]:
    """A sentence for each method that failed on some replicates."""
    return [
        f"{method}: {own['error'].count()} of {counted(len(own), 'draw')} failed and were not "
        f"redrawn. {own['error'].mode()[0]}"
        for method, own in rows.groupby("method", sort=False)
        if own["error"].notna().any()
    ]


def conclusion_sentence(chosen: int, picks: Mapping[str, int]) -> str:
    """Whether a paper's number of segments survives the recomputed criteria."""
    if changed := [name for name, k in picks.items() if k != chosen]:
        return f"The paper's conclusion changes: K = {chosen} is not the pick of {joined(changed)}."
    return "The paper's choice stands."


def pick_rates(draws: pd.DataFrame, criteria: Iterable[str], segments: int) -> str:
    """Say "AIC on 40% and BIC on 5%", from the columns pick_AIC and pick_BIC."""
    return joined(f"{c} on {(draws[f'pick_{c}'] == segments).mean():.0%}" for c in criteria)
