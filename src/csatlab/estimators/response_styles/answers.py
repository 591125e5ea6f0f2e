"""Ordinal answers and their design, coded for the kernel."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from csatlab.arrays import Bools, Floats, Ints
from csatlab.errors import InputError
from csatlab.estimators.inputs.frames import as_frame
from csatlab.estimators.inputs.ratings import checked_scale, ratings
from csatlab.estimators.inputs.weights import (
    Weights,
    effective_size,
    relative,
    weighted_rows,
    without_weight_column,
)
from csatlab.estimators.response_styles.design import Design, Terms, build_design, standardised
from csatlab.estimators.response_styles.kernel.layout import Codes

MOST_CATEGORIES = 101
_MOST_COUPLES, _USES_OF_COUPLE = 144, 3
"""Per two items, so many couples stay in the processor's cache. Each must be used so often."""


@dataclass(frozen=True, eq=False)
class Answers:
    """`category` is (respondents, items), from 0, and −1 where the answer is missing.

    `labels` are the scale's answers. `n` counts the respondents who answered anything.
    `weights` are the sampling weights, if they differ. `descriptors` predict membership.
    """

    category: Ints
    labels: Ints
    design: Design
    codes: Codes
    index: pd.Index
    items: pd.Index
    n: int
    descriptors: Terms
    weights: Floats | None = None

    @cached_property
    def answered(self) -> Bools:
        return self.category.max(axis=1) >= 0

    @cached_property
    def effective_n(self) -> float:
        return effective_size(None if self.weights is None else self.weights[self.answered], self.n)

    @cached_property
    def counts(self) -> Floats:
        """Each row's part in the likelihood. Those with answers add up to `effective_n`."""
        if self.weights is None:
            return np.ones(len(self.index))
        return self.weights * (self.effective_n / self.weights[self.answered].sum())

    @cached_property
    def frequencies(self) -> Floats:
        """How often each answer was given."""
        given = self.category[self.category >= 0]
        return np.bincount(given, minlength=len(self.labels)).astype(float)

    @cached_property
    def coupling(self) -> tuple[Codes, Codes]:
        """The kernel's `couples` and `coupled`. An odd item goes with a missing answer."""
        rows, items = self.codes.shape
        missing = len(self.design.mean) * len(self.labels)
        codes = np.pad(self.codes.T, ((0, items % 2), (0, 0)), constant_values=missing)
        keys = codes[::2].astype(np.int64) * (missing + 1) + codes[1::2]
        coupled, distinct = pd.factorize(keys.ravel())
        if len(distinct) > len(keys) * min(_MOST_COUPLES, rows / _USES_OF_COUPLE):
            return np.empty((0, 2), dtype=np.uint32), np.empty((0, 0), dtype=np.uint32)
        couples = np.column_stack(np.divmod(distinct, missing + 1)).astype(np.uint32)
        return couples, np.ascontiguousarray(coupled.reshape(keys.shape).T, dtype=np.uint32)

    @property
    def given(self) -> float:
        """The number of answers, each counted as its respondent is."""
        return float(self.counts @ (self.category >= 0).sum(axis=1))

    @property
    def straight(self) -> Bools:
        """Who gave one and the same answer throughout, to three items or more."""
        given = self.category >= 0
        same = (self.category == self.category.max(axis=1, keepdims=True)) | ~given
        return same.all(axis=1) & (given.sum(axis=1) >= 3)


def read_answers(
    data: pd.DataFrame,
    scale: Iterable[float] | None,
    covariates: pd.DataFrame | None = None,
    item_covariates: pd.DataFrame | None = None,
    by_item: bool = False,
    weights: Weights = None,
    descriptors: pd.DataFrame | None = None,
) -> Answers:
    data = as_frame("The data", data)
    items = without_weight_column(data, weights)
    data, row_weights = weighted_rows(data, weights)
    if len(items) < data.shape[1]:
        data = data[items]
    if data.empty:
        raise InputError("The data are empty. They need a row per respondent, a column per item.")
    ends = None if scale is None else checked_scale(scale)
    values = ratings(data, list(data.columns), ends, whole=True)
    low, high = ends or (np.nanmin(values), np.nanmax(values))
    if np.nanmin(values) == np.nanmax(values):
        raise InputError("All answers are the same, so there is nothing to estimate.")
    if low != round(low) or high != round(high) or high - low >= MOST_CATEGORIES:
        raise InputError(
            f"The scale {low:g} to {high:g} must run over whole numbers, {MOST_CATEGORIES} at "
            "most. Look for missing codes among the answers, or group the answers."
        )
    labels = np.arange(int(low), int(high) + 1)
    category = np.nan_to_num(values - low, nan=-1).astype(np.int64)
    design = build_design(data.index, data.columns, covariates, item_covariates, by_item)
    missing = len(design.mean) * len(labels)
    codes = np.where(category >= 0, design.cell * len(labels) + category, missing)
    n = int((category >= 0).any(axis=1).sum())
    codes = np.ascontiguousarray(codes, dtype=np.uint32)
    terms = standardised("descriptors", descriptors, data.index)
    return Answers(
        category, labels, design, codes, data.index, data.columns, n, terms, relative(row_weights)
    )
