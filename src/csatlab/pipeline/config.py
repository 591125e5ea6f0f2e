"""The pipeline's config, checked when the Snakefile is loaded."""

import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from csatlab.settings import Count, Draws, Settings, checked, read_yaml
from csatlab.studies.alnasser.grid import Alnasser
from csatlab.studies.grun.scenarios import Application, Simulation
from csatlab.studies.simulation.grid import Grid
from csatlab.survey.spec import Original, Points, SurveySpec, read_spec


class Experiment(Settings):
    draws: Draws
    starts_per_rule: Count


class Runs(Settings):
    draws: Draws
    starts: Count


class WithOriginal(Settings):
    original: Original | None

    @field_validator("original", mode="before")
    @classmethod
    def _a_path_will_do(cls, original: object) -> object:
        return {"data": original} if isinstance(original, str) else original

    @field_validator("original")
    @classmethod
    def _file_exists(cls, original: Original | None) -> Original | None:
        if original and not Path(original.data).is_file():
            raise ValueError(f"{original.data!r} is no file. Paths start from the project's root.")
        return original


class TwinStudy(WithOriginal):
    twin: Runs
    original_runs: Runs


class Hahn(TwinStudy):
    example: Runs


class Ringle(TwinStudy):
    experiment: Experiment


class Grun(TwinStudy):
    simulation: Simulation
    application: Application


class PenaRuns(Settings):
    draws: Draws
    points: Points


class Pena(WithOriginal):
    twin: PenaRuns
    original_runs: PenaRuns
    replications: Draws


class QuickLimits(Settings):
    resamples: Annotated[int, Field(ge=2)]
    starts: Count
    style_starts: Count
    gme_fits: Draws
    points: Points


class Config(Settings):
    seed: Annotated[int, Field(ge=0)]
    quick: bool
    quick_limits: QuickLimits
    hahn: Hahn
    ringle: Ringle
    pena: Pena
    grun: Grun
    alnasser: Alnasser
    simulation: Grid
    surveys: list[str]

    @model_validator(mode="after")
    def _surveys_have_distinct_folders(self) -> Self:
        names = [survey_name(file) for file in self.surveys]
        for file, name in zip(self.surveys, names, strict=True):
            if names.count(name) > 1:
                raise ValueError(f"'surveys' has two files named like {file!r}. Rename one.")
        return self

    @property
    def results(self) -> str:
        return "results/quick" if self.quick else "results"

    @property
    def reports(self) -> str:
        return "reports/quick" if self.quick else "reports"

    def read_surveys(self) -> dict[str, SurveySpec]:
        """Each listed survey file by the name of its results folder, cut down in a quick run."""
        return {survey_name(file): self._sized(read_spec(Path(file))) for file in self.surveys}

    def _sized(self, spec: SurveySpec) -> SurveySpec:
        if not self.quick:
            return spec
        values, limits = spec.model_dump(), self.quick_limits
        if model := values["path_model"]:
            model["starts"] = min(model["starts"] or limits.starts, limits.starts)
            model["bootstrap"]["resamples"] = min(model["bootstrap"]["resamples"], limits.resamples)
            model["permutations"] = min(model["permutations"], limits.resamples)
        if dirichlet := values["dirichlet"]:
            dirichlet["draws"] = min(dirichlet["draws"], limits.points)
            dirichlet["resamples"] = min(dirichlet["resamples"], limits.resamples)
        if gme := values["gme"]:
            gme["resamples"] = min(gme["resamples"], limits.gme_fits)
            gme["subsamples"] = min(gme["subsamples"], limits.gme_fits)
        if styles := values["response_styles"]:
            styles["starts"] = min(styles["starts"], limits.style_starts)
        return SurveySpec.model_validate(values)


def load_config(values: object, defaults: Path | None = None) -> Config:
    """A config from an earlier version lacks the later studies. `defaults` fills those in."""
    if defaults and isinstance(values, dict):
        usual = read_yaml(defaults)
        values = {**usual, **values}
        if isinstance(values["quick_limits"], dict):
            values["quick_limits"] = {**usual["quick_limits"], **values["quick_limits"]}
    return checked(Config, values, "config")


def survey_name(file: str) -> str:
    """The file's name with only such characters as are safe in any path and command."""
    return re.sub(r"[^a-z0-9_-]+", "_", Path(file).stem.lower()) or "survey"
