"""A survey's analyses, one after the other, by the functions that the pipeline's rules call."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from csatlab.analysis.dirichlet import analyse_dirichlet
from csatlab.analysis.expost import analyse_descriptors
from csatlab.analysis.gme import analyse_gme
from csatlab.analysis.groups import analyse_groups
from csatlab.analysis.path_model import analyse_paths
from csatlab.analysis.response_styles import analyse_styles
from csatlab.analysis.segmentation import Segmentation, analyse_segments
from csatlab.analysis.sequential import analyse_partitions
from csatlab.analysis.within import analyse_within
from csatlab.report import overview
from csatlab.report.clusters import partition_section
from csatlab.report.data import data_section
from csatlab.report.dirichlet import dirichlet_section
from csatlab.report.expost import expost_section
from csatlab.report.gme import gme_section
from csatlab.report.groups import group_section
from csatlab.report.paths import path_section
from csatlab.report.response_styles import belief_profiles, styles_section
from csatlab.report.section import Section
from csatlab.report.segments import segment_section
from csatlab.survey.load import Survey

TITLES = {
    "data": "Checking the data",
    "pls": "PLS path model",
    "fimix": "FIMIX-PLS segments",
    "expost": "Who is in the segments",
    "groups": "Known groups",
    "within": "Segments within a group",
    "dirichlet": "Quality index",
    "styles": "Response styles",
    "gme": "Generalised maximum entropy",
}
HOW_MANY = "How many segments, and how sure is that?"
DRIVERS = "What drives satisfaction?"
WHO = "Who is in each segment?"
PROBLEMS = "What was wrong with the data?"


@dataclass
class Steps:
    """A method for each of `SurveySpec.analyses`. Each yields sections, and adds to the summary."""

    survey: Survey
    seed: int
    said: dict[str, list[str]] = field(
        default_factory=lambda: {h: [] for h in (HOW_MANY, DRIVERS, WHO, PROBLEMS)}
    )
    _segments: Segmentation | None = None
    _found_segments: bool = False

    @property
    def summary(self) -> dict[str, list[str]]:
        unsaid = {
            HOW_MANY: "The survey file asks for no segments.",
            WHO: "That takes 'descriptors' in the survey file, such as age or region."
            * self._found_segments,
            PROBLEMS: "Nothing was found: every answer is there, and on the scale.",
        }
        filled = {heading: said or [unsaid.get(heading, "")] for heading, said in self.said.items()}
        return {heading: said for heading, said in filled.items() if any(said)}

    def data(self) -> Iterator[Section]:
        yield (section := data_section(self.survey))
        self.said[PROBLEMS] += section.cautions

    def pls(self) -> Iterator[Section]:
        survey = self.survey
        analysis = analyse_paths(survey.data, survey.path_model, survey.scale, self.seed)
        yield (section := path_section(analysis, survey.title, ""))
        self.said[DRIVERS] += section.findings
        if analysis.pls.missing.rows_incomplete:
            self.said[PROBLEMS].append(f"For the path model: {analysis.pls.missing.summary()}")
        self.said[PROBLEMS] += analysis.pls.warnings

    def fimix(self) -> Iterator[Section]:
        spec = self.survey.path_model
        analysis = self._segments = analyse_segments(self.survey.data, spec, self.seed)
        yield segment_section(analysis, self.survey.title)
        yield partition_section(
            analyse_partitions(analysis.pls, analysis.chosen, self.seed), self.survey.title
        )
        self.said[HOW_MANY] += overview.how_many(analysis)
        self.said[DRIVERS] += overview.drivers(analysis, spec.outcome)
        self._found_segments |= analysis.chosen.segments > 1

    def expost(self) -> Iterator[Section]:
        assert self._segments is not None
        description, warnings = analyse_descriptors(
            self.survey, self._segments.chosen.log_posterior, self.seed
        )
        yield expost_section(description, warnings, self.survey.title)
        self.said[WHO] += overview.who(description)

    def groups(self) -> Iterator[Section]:
        yield group_section(analyse_groups(self.survey, self.seed), self.survey.title)

    def within(self) -> Iterator[Section]:
        group, analysis = analyse_within(self.survey, self.seed)
        yield segment_section(analysis, self.survey.title, within=group)

    def dirichlet(self) -> Iterator[Section]:
        analysis = analyse_dirichlet(self.survey, self.seed)
        yield (section := dirichlet_section(analysis, self.survey.title))
        self.said[DRIVERS].append(section.findings[0])
        if dropped := len(self.survey.data) - analysis.fit.n:
            self.said[PROBLEMS].append(
                f"For the quality index, rows with a gap were dropped: {dropped:,}."
            )

    def styles(self) -> Iterator[Section]:
        analysis = analyse_styles(self.survey, self.seed)
        yield styles_section(analysis, self.survey.title)
        self.said[HOW_MANY] += [
            *overview.how_many_beliefs(analysis),
            *belief_profiles(analysis.chosen),
        ]
        self.said[WHO] += overview.who(analysis.description, "belief segment")
        self._found_segments |= analysis.chosen.beliefs > 1

    def gme(self) -> Iterator[Section]:
        yield (section := gme_section(analyse_gme(self.survey, self.seed), self.survey.title))
        self.said[DRIVERS].append(section.findings[0])
