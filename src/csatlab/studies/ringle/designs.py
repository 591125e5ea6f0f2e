"""The experiment in a design of the grid: what the paper prints, and how each method does."""

from collections.abc import Iterator
from typing import Any

from csatlab.montecarlo.grid import Cell
from csatlab.montecarlo.replicates import Row
from csatlab.montecarlo.seeds import Replicate
from csatlab.studies.ringle import mixture, sequential
from csatlab.studies.ringle.design import TABLE9_SPLITS, Design
from csatlab.studies.ringle.keys import Designs
from csatlab.studies.ringle.measures import Sample


def simulate_cell(seed: int, cell: Cell, numbers: range, starts: int) -> Iterator[Row]:
    design, name = Design(**cell), Designs.name_of(cell)
    searches: dict[str, dict[str, Any]] = {
        "default": {},
        "paper": {"start_rule": "paper", "starts": starts},
    }
    for number in numbers:
        sample = Sample(design, Replicate(seed, "ringle", cell, number))
        rows = [
            *sequential.analyses(sample, list(TABLE9_SPLITS)),
            *mixture.analyses(sample, searches),
        ]
        yield from ({"cell": name, **row} for row in rows)
