"""Random streams that depend on what is drawn, never on cores, batches or job order."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np


@dataclass(frozen=True)
class Replicate:
    """One replicate of one cell of a study. `cell` holds the values of the design's factors."""

    seed: int
    study: str
    cell: Mapping[str, object]
    number: int

    @classmethod
    def on(cls, data: str, seed: int, study: str, number: int) -> Self:
        """Of a study without factors, on its "twin", its "original" or other named data."""
        return cls(seed, study, {"data": data}, number)

    def rng(self, purpose: str) -> np.random.Generator:
        """A stream of its own for each purpose, so that adding a method moves no other."""
        return np.random.default_rng(self.seed_for(purpose))

    def seed_for(self, purpose: str) -> int:
        cell = {key: _canonical(value) for key, value in self.cell.items()}
        key = (_digest(self.study), _digest(cell), self.number, _digest(purpose))
        return int(np.random.SeedSequence(self.seed, spawn_key=key).generate_state(1, np.uint64)[0])


def _canonical(value: object) -> object:
    """1 and 1.0 are the same level of a factor."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _digest(value: object) -> int:
    return int.from_bytes(hashlib.sha256(json.dumps(value, sort_keys=True).encode()).digest()[:8])
