"""From a user's frame to checked columns of ratings."""

from collections.abc import Hashable, Iterable, Sequence
from numbers import Real

import numpy as np
import pandas as pd

from csatlab.arrays import Bools, Floats
from csatlab.errors import InputError, suggestion
from csatlab.estimators.text import as_text

Scale = tuple[float, float]


def check_frame(argument: str, data: object) -> None:
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"{argument} must be a pandas DataFrame, not {type(data).__name__}.")


def checked_scale(scale: Iterable[float]) -> Scale:
    ends = list(scale) if isinstance(scale, Iterable) else []
    numbers = all(isinstance(end, Real) and np.isfinite(float(end)) for end in ends)
    if len(ends) != 2 or not numbers or ends[0] >= ends[1]:
        raise InputError(
            f"scale must give the lowest and the highest answer, as in (1, 7), not {scale!r}."
        )
    return float(ends[0]), float(ends[1])


def ratings(
    data: pd.DataFrame, names: Sequence[Hashable], scale: Scale | None, whole: bool = False
) -> Floats:
    """The named columns as floats, with NaN for a gap. Nothing else is turned into a gap."""
    return np.column_stack([_column(data, name, scale, whole) for name in names])


def _column(data: pd.DataFrame, name: Hashable, scale: Scale | None, whole: bool) -> Floats:
    if name not in data.columns:
        raise InputError(f"{name!r} is not a column of the data.{suggestion(name, data.columns)}")
    column = data[name]
    if isinstance(column, pd.DataFrame):
        raise InputError(f"The data have {column.shape[1]} columns named {name!r}. Keep one.")
    numbers = column
    if column.dtype.kind not in "biuf":
        numbers = pd.to_numeric(column.astype(str), errors="coerce")
    values, given = numbers.to_numpy(dtype=float, na_value=np.nan), column.notna().to_numpy()
    if not given.any():
        raise InputError(f"Column {name!r} has no answers. Leave it out.")
    problems: dict[str, Bools] = {"is not a number": ~np.isfinite(values)}
    if scale:
        outside = (values < scale[0]) | (values > scale[1])
        problems[f"lies outside the scale {scale[0]:g} to {scale[1]:g}"] = outside
    if whole:
        problems["is not a whole number"] = values != np.round(values)
    for problem, found in problems.items():
        if (found & given).any():
            row = int((found & given).argmax())
            raise InputError(
                f"{as_text(column.iloc[row])!r} in column {name!r}, row {data.index[row]}, "
                f"{problem}. Correct it, or declare it missing."
            )
    return values
