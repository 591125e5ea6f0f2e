"""Small pieces of sentences that are filled from results."""

from collections.abc import Iterable, Mapping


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
