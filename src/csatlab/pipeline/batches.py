"""Which files hold a simulation's replicates."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

JOINT = "~"
_LONGEST_NAME = 160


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


def packs(pattern: str, cells: Collection[str]) -> list[str]:
    """Deal quick cells into packs, which share a job's imports. A pack's name joins its cells'.

    Packs that were begun are kept while all their cells are wanted, so a new level computes only
    its own cells. Results do not depend on how cells are packed.
    """
    folder, left = Path(str(pattern).partition("{cell}")[0]), list(cells)
    begun = {file.parent.name for file in folder.glob("*/*.csv")}
    kept: list[str] = []
    fresh: list[str] = []
    for name in sorted(begun, key=lambda name: (-name.count(JOINT), name)):
        if (own := set(name.split(JOINT))) <= set(left):
            kept.append(name)
            left = [cell for cell in left if cell not in own]
    for cell in left:
        if fresh and len(fresh[-1] + cell) < _LONGEST_NAME:
            fresh[-1] += JOINT + cell
        else:
            fresh.append(cell)
    return kept + fresh
