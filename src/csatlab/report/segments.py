"""The exhibits of a FIMIX-PLS analysis."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from csatlab.analysis.segmentation import Segmentation
from csatlab.estimators.fimix.result import FimixResult
from csatlab.estimators.fimix.selection import FimixSelection
from csatlab.estimators.mixture.criteria import CRITERIA
from csatlab.plots.segments import criteria_plot, membership_plot, segment_paths_plot
from csatlab.report.cells import number
from csatlab.report.prose import arrow, joined, picks_sentence
from csatlab.report.section import Plot, Section, Table

FUZZY = 0.5
"""Below this entropy, Ringle et al. call segments too fuzzy to assign respondents to."""


def segment_section(analysis: Segmentation, chapter: str) -> Section:
    selection = analysis.selection
    notes = [note for fit in selection.fits.values() for note in fit.notes]
    return Section(
        chapter=chapter,
        title="FIMIX-PLS segments",
        intro=(
            f"Mixtures of K = {joined(selection.fits)} segments were fitted to the PLS scores. A "
            "solution is improper, and never picked, if a variance lies on its bound, a segment "
            "is tiny, or it has not converged."
        ),
        findings=_findings(analysis),
        cautions=[*selection.warnings, *notes],
        exhibits=[*_selection(selection), *_solution(analysis), *_all_solutions(selection)],
    )


def _findings(analysis: Segmentation) -> list[str]:
    selection, fit = analysis.selection, analysis.chosen
    if not selection.picks:
        return ["FIMIX-PLS found no proper solution, so none is recommended."]
    picks = f"The criteria pick {picks_sentence(selection.picks)}."
    if fit.segments == 1:
        return [f"{picks} By {selection.criterion}, the data show no separate segments."]
    estimates = fit.paths.groupby(["source", "target"])["estimate"]
    widest = (estimates.max() - estimates.min()).idxmax()
    separation = "fuzzy, so assignments of single respondents are unsure"
    return [
        f"{picks} The solution picked by {selection.criterion} has segments of "
        f"{joined(f'{share:.0%}' for share in fit.shares)}. They differ most in {arrow(*widest)}: "
        f"{joined(number(value, 2) for value in estimates.get_group(widest))}. With an entropy of "
        f"{fit.entropy:.2f} they are {separation if fit.entropy < FUZZY else 'fairly distinct'}."
    ]


def _selection(selection: FimixSelection) -> list[Table | Plot]:
    table = selection.table
    search = ["starts", "reached_best", "higher_improper"]
    picks = picks_sentence(selection.picks) or "none"
    return [
        Table(
            "fimix_selection",
            "Model selection",
            table.drop(columns=search),
            f"Smaller is better. Picked among proper solutions: {picks}.",
            digits=dict.fromkeys(CRITERIA, 1),
        ),
        Plot(
            "fimix_criteria",
            "Criteria by number of segments",
            partial(criteria_plot, table, selection.picks, CRITERIA),
            "A ring marks each criterion's pick, a cross an improper solution.",
        ),
        Table(
            "fimix_search",
            "The search for the optimum",
            table[["segments", "loglik", *search]],
            "Only the most promising starts are run to the end, so more might have reached it.",
            headers={"reached_best": "Reached it", "higher_improper": "Higher improper lnL"},
            digits={"higher_improper": 2},
            folded=True,
        ),
    ]


def _solution(analysis: Segmentation) -> list[Table | Plot]:
    fit = analysis.chosen
    members = fit.posterior.add_prefix("probability_").assign(segment=fit.assignment)
    return [
        Plot(
            "fimix_paths",
            f"Paths by segment, K = {fit.segments}",
            partial(segment_paths_plot, fit.paths, fit.shares, analysis.pls.paths),
            "Bars span 1.96 standard errors either side, and allow for uncertain membership.",
        ),
        Table("fimix_paths", f"Paths by segment, K = {fit.segments}", fit.paths, folded=True),
        Table("fimix_segments", f"Segments, K = {fit.segments}", _segments(fit), folded=True),
        Plot(
            "fimix_memberships",
            f"Certainty of membership, K = {fit.segments}",
            partial(membership_plot, fit.posterior),
        ),
        Table(
            "fimix_memberships",
            "Memberships of each respondent",
            members.reset_index(names="row"),
            shown=False,
        ),
    ]


def _all_solutions(selection: FimixSelection) -> list[Table]:
    def stacked(part: Callable[[FimixResult], pd.DataFrame]) -> pd.DataFrame:
        frames = {k: part(fit) for k, fit in selection.fits.items()}
        return pd.concat(frames, names=["segments"]).reset_index(level=0)

    paths = stacked(lambda fit: fit.paths.assign(status=fit.status))
    segments = stacked(lambda fit: _segments(fit).assign(status=fit.status))
    return [
        Table("fimix_all_paths", "Paths for every K", paths, shown=False),
        Table("fimix_all_segments", "Segments for every K", segments, shown=False),
        Table("fimix_starts", "Every start's lnL", stacked(lambda fit: fit.starts), shown=False),
    ]


def _segments(fit: FimixResult) -> pd.DataFrame:
    parts = {"r_squared": fit.r_squared, "variance": fit.variances, "intercept": fit.intercepts}
    return pd.DataFrame(
        {
            "segment": segment,
            "share": share,
            "construct": construct,
            **{name: part.loc[segment, construct] for name, part in parts.items()},
        }
        for segment, share in fit.shares.items()
        for construct in fit.variances.columns
    )
