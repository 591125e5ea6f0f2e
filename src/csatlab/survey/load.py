"""A survey's data, checked against its survey file."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from csatlab.errors import InputError, suggestion
from csatlab.estimators.text import as_text
from csatlab.survey.read import read_numbered
from csatlab.survey.spec import PathModelSpec, SurveySpec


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
        if self.spec.path_model is None:
            raise InputError("The survey file has no 'path_model'. Add one.")
        return self.spec.path_model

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


def load_survey(spec: SurveySpec, aliases: Mapping[str, str] | None = None) -> Survey:
    """`aliases` maps names that the spec uses to the file's own."""
    data = read_numbered(Path(spec.data), spec.missing)
    for name in (aliases or {}).values():
        if name not in data.columns:
            hint = suggestion(name, data.columns) or " Check its spelling."
            raise InputError(f"{spec.data}: there is no column {name!r}.{hint}")
    data = pd.DataFrame({**data, **{alias: data[name] for alias, name in (aliases or {}).items()}})
    items = spec.path_model.model.indicators if spec.path_model else []
    for role, names in (("indicator", items), ("descriptor", spec.descriptors)):
        for name in names:
            if name not in data.columns:
                unused = [column for column in data.columns if column not in names]
                hint = suggestion(name, unused) or suggestion(name, data.columns)
                raise InputError(
                    f"{spec.data}: there is no column for the {role} {name!r}."
                    f"{hint or ' Check its spelling.'}"
                )
    for name in items:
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
