"""Which files hold a simulation's replicates."""

import re
from collections.abc import Iterable
from pathlib import Path


def batches(pattern: str, count: int, size: int = 100, cells: Iterable[str] = ("",)) -> list[str]:
    """The files of replicates 1 to `count` in each cell, for a name that ends {first}-{last}.csv.

    Finished batches are kept whatever their size, so a larger count computes only what is new.
    Results do not depend on how replicates are batched.
    """
    files = []
    for cell in cells:
        folder = Path(str(pattern).replace("{cell}", cell)).parent
        names = (re.fullmatch(r"(\d+)-(\d+)", file.stem) for file in folder.glob("*.csv"))
        finished = sorted((int(name[1]), int(name[2])) for name in names if name)
        lasts, first = {a: b for a, b in finished if a <= b <= count}, 1
        while first <= count:
            last = lasts.get(first) or min(-(-first // size) * size, count)
            files.append(f"{folder.as_posix()}/{first}-{last}.csv")
            first = last + 1
    return files
