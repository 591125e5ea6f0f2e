"""Names and values as text."""

import unicodedata
from collections.abc import Iterable


def folded(text: object) -> str:
    """Names and worded answers match whatever their case, spacing, apostrophes and composition."""
    plain = unicodedata.normalize("NFKC", str(text)).replace("’", "'").replace("\u200b", "")
    return " ".join(plain.replace("_", " ").casefold().split())


def as_text(value: object) -> str:
    """A cell as its user would write it: 2 for 2.0."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def joined(parts: Iterable[object], last_word: str = "and") -> str:
    """Join as "a, b and c"."""
    *most, last = [str(part) for part in parts]
    return f"{', '.join(most)} {last_word} {last}" if most else last
