"""A population as a JSON file."""

import json
from pathlib import Path
from typing import Self

import numpy as np


class StoredArrays:
    """For a dataclass whose fields are all arrays."""

    def save(self, path: str) -> None:
        Path(path).write_text(json.dumps({k: v.tolist() for k, v in vars(self).items()}, indent=1))

    @classmethod
    def load(cls, path: str) -> Self:
        return cls(**{k: np.array(v) for k, v in json.loads(Path(path).read_text()).items()})
