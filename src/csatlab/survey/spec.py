"""A survey file: which data to read, and which analyses to run on them."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from csatlab import limits
from csatlab.errors import InputError, check_choice, listing
from csatlab.estimators.path_model import PathModel, parse_model
from csatlab.settings import Count, Fraction, Settings, checked, read_yaml

Criterion = Literal["AIC", "AIC3", "AIC4", "BIC", "CAIC", "AICC", "MDL5"]
Segments = Annotated[int, Field(ge=1, le=limits.SEGMENTS)]
Counts = Annotated[list[Segments], Field(min_length=1)]
Repeats = Annotated[int, Field(ge=2, le=limits.REPEATS)]
Starts = Annotated[int, Field(ge=1, le=limits.REPEATS)]
Points = Annotated[int, Field(ge=limits.FEWEST_DRAWS, le=limits.MOST_DRAWS)]
METHODS = ("path_model", "dirichlet", "response_styles", "gme")
"""The keys that ask for an analysis."""


class BootstrapSpec(Settings):
    resamples: Repeats = 5000
    interval: Literal["percentile", "bca"] = "percentile"
    level: Fraction = 0.95
    sign_change: Literal["none", "individual", "construct"] = "none"


class Within(Settings):
    descriptor: str
    group: float | str


class WithModel(Settings):
    syntax: str
    target: str | None = None
    scheme: Literal["path", "factor", "centroid"] = "path"
    missing: Literal["mean", "casewise"] = "mean"

    @property
    def model(self) -> PathModel:
        return parse_model(self.syntax)

    @property
    def outcome(self) -> str:
        """The target, or else the construct that most others lead to."""
        return self.target or self.model.final

    @model_validator(mode="after")
    def _model_is_sound(self) -> Self:
        endogenous = self.model.equations
        if self.target is not None:
            check_choice("target", self.target, endogenous)
        return self


class PathModelSpec(WithModel):
    bootstrap: BootstrapSpec = BootstrapSpec()
    segments: list[Segments] = Field(default_factory=list)
    criterion: Criterion = "BIC"
    starts: Starts | None = None
    intercept: bool = False
    nonnegative: bool = False
    variance_ratio: Fraction = 0.01
    min_share: Annotated[float, Field(ge=0, lt=1)] = 0.05
    permutations: Annotated[int, Field(ge=0, le=limits.REPEATS)] = 1000
    within: Within | None = None

    @model_validator(mode="after")
    def _within_has_segments(self) -> Self:
        if self.within and not self.segments:
            raise ValueError("'within' needs 'segments', as in segments: [1, 2, 3].")
        return self


class DirichletSpec(Settings):
    overall: str
    attributes: Annotated[list[str], Field(min_length=1)]
    divisor: Annotated[float, Field(gt=0)] | None = None
    constraint: Literal["clip", "least_squares"] = "clip"
    select: Fraction | None = None
    draws: Points = 4096
    resamples: Repeats = 1000
    level: Fraction = 0.95


class StylesSpec(Settings):
    items: Annotated[list[str], Field(min_length=2)]
    styles: Counts = Field(default=[1, 2, 3, 4])
    beliefs: Counts = Field(default=[1, 2, 3, 4, 5])
    max_pairs: Count | None = None
    criterion: Criterion = "BIC"
    starts: Starts = 20
    penalty: Annotated[float, Field(ge=0)] = 100
    anchor: Literal["each", "one"] = "each"
    form: Literal["joint", "independent", "aligned"] = "joint"
    covariates: list[str] = Field(default_factory=list)
    by_item: bool = False
    item_covariates: dict[str, list[float | str]] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _items_are_sound(self) -> Self:
        if len(set(self.items)) < len(self.items):
            raise ValueError("'items' lists a column twice. Keep one.")
        for name, values in self.item_covariates.items():
            if len(values) != len(self.items):
                raise ValueError(f"the item covariate {name!r} needs a value for each item.")
        return self


class GmeSpec(WithModel):
    supports: dict[str, list[float] | float] = Field(default_factory=dict)
    normalise: bool | None = None
    centre: bool = True
    standardise: bool = False
    points: Annotated[int, Field(ge=2, le=101)] = 5
    error_points: Annotated[int, Field(ge=2, le=101)] = 3
    starts: Starts = 5
    resamples: Repeats = 200
    subsample_sizes: list[Annotated[int, Field(ge=5)]] = Field(default_factory=list)
    subsamples: Repeats = 100


class SurveySpec(Settings):
    data: str
    title: str | None = None
    credit: str = ""
    sheet: str | None = None
    encoding: str | None = None
    header_row: Count | None = None
    id: str | None = None
    columns: dict[str, str] = Field(default_factory=dict)
    missing: list[float | str] = Field(default_factory=list)
    scale: list[float] | None = None
    answers: dict[str, float] = Field(default_factory=dict)
    reverse: list[str] = Field(default_factory=list)
    descriptors: list[str] = Field(default_factory=list)
    nominal: list[str] | None = None
    labels: dict[str, dict[float | str, str]] = Field(default_factory=dict)
    path_model: PathModelSpec | None = None
    dirichlet: DirichletSpec | None = None
    response_styles: StylesSpec | None = None
    gme: GmeSpec | None = None

    @model_validator(mode="before")
    @classmethod
    def _gme_borrows_the_path_model(cls, values: object) -> object:
        if isinstance(values, dict):
            gme, model = values.get("gme"), values.get("path_model")
            if isinstance(gme, dict) and isinstance(model, dict) and "syntax" not in gme:
                shared = {key: model[key] for key in WithModel.model_fields if key in model}
                return {**values, "gme": {**shared, **gme}}
        return values

    @property
    def analyses(self) -> list[str]:
        """What the file asks for, in the order of the report."""
        model = self.path_model
        wanted = {
            "pls": model,
            "fimix": model and model.segments,
            "expost": model and model.segments and self.descriptors,
            "groups": model and self.descriptors,
            "within": model and model.within,
            "dirichlet": self.dirichlet,
            "styles": self.response_styles,
            "gme": self.gme,
        }
        asked = [name for name in wanted if wanted[name]]
        return asked and ["data", *asked]

    @property
    def ratings(self) -> dict[str, str]:
        """The columns that must hold answers on the scale, each with its role."""
        roles = {
            "overall rating": [self.dirichlet.overall] if self.dirichlet else [],
            "attribute": self.dirichlet.attributes if self.dirichlet else [],
            "item": self.response_styles.items if self.response_styles else [],
            "indicator": [
                item
                for spec in (self.path_model, self.gme)
                if spec
                for item in spec.model.indicators
            ],
        }
        return {name: role for role, names in roles.items() for name in names}

    @field_validator("scale")
    @classmethod
    def _scale_has_two_ends(cls, scale: list[float] | None) -> list[float] | None:
        if scale is not None and (len(scale) != 2 or scale[0] >= scale[1]):
            raise ValueError("give the lowest and the highest answer, as in [1, 7].")
        return scale

    @model_validator(mode="after")
    def _descriptors_are_listed(self) -> Self:
        within = self.path_model.within if self.path_model else None
        styles = self.response_styles
        named = {
            "labels": list(self.labels),
            "nominal": self.nominal or [],
            "path_model.within": [within.descriptor] if within else [],
            "response_styles.covariates": styles.covariates if styles else [],
        }
        for key, columns in named.items():
            if strangers := [column for column in columns if column not in self.descriptors]:
                raise ValueError(f"{key!r} names {strangers[0]!r}. List it under 'descriptors'.")
        for key in ("descriptors", "reverse"):
            if len(set(getattr(self, key))) < len(getattr(self, key)):
                raise ValueError(f"{key!r} lists a column twice. Keep one.")
        if self.reverse and not self.scale:
            raise ValueError("'reverse' needs 'scale', as in scale: [1, 7].")
        return self


class Original(Settings):
    """A paper's own data file. `columns` maps our names to the file's, where they differ."""

    data: str
    missing: list[float | str] = Field(default_factory=list)
    columns: dict[str, str] = Field(default_factory=dict)


def read_spec(path: Path, data: Path | None = None) -> SurveySpec:
    """Read and check a survey file. In the result, `data` no longer depends on its folder.

    A `data` file that is given here takes the place of the one that the survey file names.
    """
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".sav", ".dta"):
        raise InputError(f"{path} is a data file. Make a survey file for it with csatlab init.")
    values = read_yaml(path)
    if data and isinstance(values, dict):
        values = {**values, "data": str(data.absolute())}
    spec = checked(SurveySpec, values, str(path))
    if not spec.analyses:
        raise InputError(f"{path}: it asks for no analysis. Add one of {listing(METHODS)}.")
    if data and not data.is_file():
        raise InputError(f"{data}: there is no such file. Check the path.")
    data = data or path.parent / spec.data
    if not data.is_file():
        raise InputError(
            f"{path}: 'data' names {spec.data!r}, which is no file. Paths start from this folder."
        )
    return spec.model_copy(update={"data": str(data)})
