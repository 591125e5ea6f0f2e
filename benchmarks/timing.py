"""What a benchmark returns, and how work is timed."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

_T = TypeVar("_T")


@dataclass(frozen=True)
class Comparison:
    """`ratio` must reach `target`, or stay below it if `ceiling`. `sound` is about quality."""

    work: str
    ours: float
    peer: float
    target: float
    quality: str
    sound: bool
    ceiling: bool = False

    @property
    def ratio(self) -> float:
        return self.peer / self.ours

    @property
    def met(self) -> bool:
        return self.sound and (
            self.ratio <= self.target if self.ceiling else self.ratio >= self.target
        )


def timed(work: Callable[[], _T], repeats: int = 1) -> tuple[float, _T]:
    """The median of the seconds of processor time, and the last result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return sorted(seconds)[repeats // 2], result
