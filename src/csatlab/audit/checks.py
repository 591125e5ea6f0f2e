"""The audit's rules. Every verdict is whether a printed number lies inside a computed band."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr

from csatlab.arrays import Floats
from csatlab.audit.published import Printed, Published

Basis = Literal["simulation", "arithmetic", "original", "twin", "none"]
VERDICTS: dict[Basis, tuple[str, str]] = {
    "simulation": ("reproduced", "differs"),
    "arithmetic": ("consistent", "inconsistent"),
    "original": ("reproduced", "differs"),
    "twin": ("plausible", "implausible"),
    "none": ("needs-data", "needs-data"),
}
"""By basis, the verdict inside and outside the band."""
TAIL = 0.005
"""A band over draws leaves out at most this share of them at each end."""
SELDOM = 0.01
_SLACK = 1e-9


@dataclass(frozen=True)
class Check:
    """A printed number against the band of values that could have been printed.

    `label` tells apart several checks of one number. `reason` explains a miss, and is reported
    only if there is one or the number is `marginal`: inside the band, but seldom reached.
    """

    printed: Printed
    basis: Basis
    ours: float = np.nan
    low: float = np.nan
    high: float = np.nan
    note: str = ""
    reason: str = ""
    label: str = ""
    marginal: bool = False
    inputs: tuple[Printed, ...] = ()

    @property
    def missed(self) -> bool:
        inside = self.low - _SLACK <= self.printed.value <= self.high + _SLACK
        return self.basis != "none" and not inside

    @property
    def verdict(self) -> str:
        return VERDICTS[self.basis][self.missed]


def one_draw(
    printed: Printed, draws: ArrayLike, basis: Basis = "simulation", reason: str = ""
) -> Check:
    """The paper drew one sample: compare with the range of such draws. NaN marks a failed fit."""
    used, failed = usable(draws)
    if not used.size:
        return needs_data(printed, f"All {np.size(draws)} of our draws failed.")
    note = f"Median of {used.size} draws{failed}."
    low, high = printable(printed, *draw_range(np.sort(used)))
    check = Check(printed, basis, float(np.median(used)), low, high, note, reason)
    above = int((used >= printed.value - printed.rounding - _SLACK).sum())
    below = int((used <= printed.value + printed.rounding + _SLACK).sum())
    reaching = above if printed.relation == "above" else min(above, below)
    if check.missed or reaching >= SELDOM * used.size:
        return check
    return replace(check, marginal=True, note=f"{note} Marginal: reached by only {reaching}.")


def usable(draws: ArrayLike) -> tuple[Floats, str]:
    """The draws that are not NaN, and a clause that counts the others."""
    values = np.asarray(draws, dtype=float)
    used = values[~np.isnan(values)]
    return used, f", and {values.size - used.size} that failed" if used.size < values.size else ""


def draw_range(ordered: Floats) -> tuple[float, float]:
    """The central 99% of sorted draws, each end moved out by its Monte Carlo error.

    An end is the order statistic that lies beyond the true quantile with 97.5% confidence, or the
    outermost draw where there are too few for that.
    """
    count = len(ordered)
    skipped = max(int((bdtr(np.arange(count), count, TAIL) <= 0.025).sum()) - 1, 0)
    return float(ordered[skipped]), float(ordered[-1 - skipped])


def derived(
    printed: Printed,
    formula: Callable[..., float],
    inputs: Sequence[Printed],
    label: str,
    reason: str = "",
) -> Check:
    """The number follows from other printed numbers, each of which was rounded.

    The formula must be monotone in each input over that input's rounding interval.
    """
    low, high = printable(printed, *formula_range(formula, inputs))
    ours = float(formula(*(number.value for number in inputs)))
    return Check(printed, "arithmetic", ours, low, high, "", reason, label, inputs=tuple(inputs))


def formula_range(formula: Callable[..., float], inputs: Sequence[Printed]) -> tuple[float, float]:
    if not inputs:
        return formula(), formula()
    centre = np.array([number.value for number in inputs])
    steps = np.diag(np.array([number.rounding for number in inputs]))
    rising = [formula(*(centre + step)) >= formula(*(centre - step)) for step in steps]
    reach = np.where(rising, 1, -1) @ steps
    return formula(*(centre - reach)), formula(*(centre + reach))


def bounded(
    printed: Printed,
    lowest: Callable[..., float] | None,
    highest: Callable[..., float] | None,
    inputs: Sequence[Printed],
    label: str,
    reason: str = "",
) -> Check:
    """Other printed numbers put limits on this one, without fixing it."""
    low = formula_range(lowest, inputs)[0] if lowest else -np.inf
    high = formula_range(highest, inputs)[1] if highest else np.inf
    low, high = printable(printed, low, high)
    return Check(printed, "arithmetic", np.nan, low, high, "", reason, label, inputs=tuple(inputs))


def excused(check: Check) -> Check:
    """A miss that may come from a misread digit is not held against the paper."""
    if check.missed and any(n.relation == "doubtful" for n in (check.printed, *check.inputs)):
        note = "Outside the band, but this rests on digits that may be misread in our copy."
        return replace(check, basis="none", note=note)
    return check


def needs_data(printed: Printed, why: str) -> Check:
    return Check(printed, "none", note=why)


def completed(checks: Sequence[Check], published: Published, why: str) -> list[Check]:
    """The checks, then needs-data for each number that has none."""
    checked = {check.printed.key for check in checks}
    return [*checks, *(needs_data(n, why) for key, n in published.items() if key not in checked)]


def exactly(printed: Printed, value: float, label: str, reason: str = "") -> Check:
    """Other printed numbers fix this count."""
    return Check(printed, "arithmetic", value, value, value, reason=reason, label=label)


def score(checks: Sequence[Check]) -> str:
    """How many hold, as in "3 of 5"."""
    return f"{sum(not check.missed for check in checks)} of {len(checks)}"


def printable(printed: Printed, low: float, high: float) -> tuple[float, float]:
    """What could be printed of a result between `low` and `high`."""
    if printed.relation == "above":
        return -np.inf, float(high)
    return float(low - printed.rounding), float(high + printed.rounding)
