"""A survey's data, checked against its survey file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import pandas as pd

from csatlab.errors import InputError, suggestion
from csatlab.estimators.expost.coding import is_nominal
from csatlab.estimators.text import as_text
from csatlab.survey.read import read_numbered
from csatlab.survey.spec import PathModelSpec, SurveySpec

_T = TypeVar("_T")


@dataclass(frozen=True, eq=False)
class Survey:
    """`data` is indexed by the row numbers of its file."""

    spec: SurveySpec
    data: pd.DataFrame

    @property
    def title(self) -> str:
        return self.spec.title or Path(self.spec.data).stem

    @property
    def path_model(self) -> PathModelSpec:
        return required(self.spec.path_model, "path_model")

    @property
    def scale(self) -> tuple[float, float] | None:
        return (self.spec.scale[0], self.spec.scale[1]) if self.spec.scale else None

    @property
    def descriptors(self) -> pd.DataFrame:
        """The descriptors, with their labels in place of codes."""
        columns = {name: self.data[name] for name in self.spec.descriptors}
        for name, labels in self.spec.labels.items():
            names = {as_text(code): label for code, label in labels.items()}
            columns[name] = columns[name].map(as_text, na_action="ignore").replace(names)
        return pd.DataFrame(columns, index=self.data.index)

    def covariates(self, names: Sequence[str]) -> pd.DataFrame:
        """Descriptors as regressors: the nominal ones become text."""
        return pd.DataFrame(
            {
                name: column.map(as_text, na_action="ignore")
                if is_nominal(column, self.spec.nominal)
                else column
                for name, column in self.descriptors[list(names)].items()
            }
        )


def required(settings: _T | None, key: str) -> _T:
    if settings is None:
        raise InputError(f"The survey file has no {key!r}. Add it.")
    return settings


def load_survey(
    spec: SurveySpec, aliases: Mapping[str, str] | None = None, items: Sequence[str] = ()
) -> Survey:
    """`aliases` maps names that the spec uses to the file's own. `items` are further ratings."""
    data = read_numbered(Path(spec.data), spec.missing)
    for name in (aliases or {}).values():
        if name not in data.columns:
            hint = suggestion(name, data.columns) or " Check its spelling."
            raise InputError(f"{spec.data}: there is no column {name!r}.{hint}")
    data = pd.DataFrame({**data, **{alias: data[name] for alias, name in (aliases or {}).items()}})
    ratings = {**dict.fromkeys(items, "item"), **spec.ratings}
    wanted = {**dict.fromkeys(spec.descriptors, "descriptor"), **ratings}
    for name, role in wanted.items():
        if name not in data.columns:
            unused = [column for column in data.columns if column not in wanted]
            hint = suggestion(name, unused) or suggestion(name, data.columns)
            raise InputError(
                f"{spec.data}: there is no column for the {role} {name!r}."
                f"{hint or ' Check its spelling.'}"
            )
    for name in ratings:
        _check_answers(data[name], spec)
    return Survey(spec, data)


def _check_answers(column: pd.Series, spec: SurveySpec) -> None:
    answers = column.dropna()
    numbers = pd.to_numeric(answers, errors="coerce")
    problems = {"is not a number": numbers.isna()}
    if spec.scale:
        low, high = spec.scale
        problems[f"lies outside the scale {low:g} to {high:g}"] = ~numbers.between(low, high)
    for problem, found in problems.items():
        if found.any():
            row = found.idxmax()
            raise InputError(
                f"{spec.data}: {as_text(answers[row])!r} in column {column.name!r}, row {row}, "
                f"{problem}. Correct it, or list it under 'missing' in the survey file."
            )
