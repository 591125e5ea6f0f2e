"""A population as a JSON file."""

import json
from dataclasses import fields
from pathlib import Path
from typing import Self

import numpy as np


class Stored:
    """For a dataclass of arrays and plain values. Any list is loaded as an array."""

    def save(self, path: str | Path) -> None:
        values = {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]
        Path(path).write_text(json.dumps(values, default=np.ndarray.tolist, indent=1), "utf-8")

    @classmethod
    def load(cls, path: str | Path) -> Self:
        values = json.loads(Path(path).read_text("utf-8"))
        return cls(**{k: np.array(v) if isinstance(v, list) else v for k, v in values.items()})
