"""What a survey's report opens with, in plain words."""

from bisect import bisect
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from csatlab.analysis.response_styles import StylesAnalysis
from csatlab.analysis.segmentation import Segmentation
from csatlab.estimators.expost.describe import SegmentDescription
from csatlab.estimators.pls.quality import total_effects
from csatlab.report.cells import number
from csatlab.report.prose import counted, joined

_LEVEL = 0.05
_GRADES = ("a toss-up", "a close call", "fairly sure", "clear")


def how_many(analysis: Segmentation) -> list[str]:
    selection, fit = analysis.selection, analysis.chosen
    if not selection.picks:
        return ["No number of segments could be fitted soundly."]
    name = selection.criterion
    scores = {k: other.criteria[name] for k, other in selection.fits.items() if other.proper}
    head = "The data show no separate segments in what drives the ratings."
    if fit.segments > 1:
        shares = joined(f"{share:.0%}" for share in fit.shares)
        head = f"{fit.segments} segments, of {shares}, differ in what drives their ratings."
    agreeing = sum(k == fit.segments for k in selection.picks.values())
    others = f" {agreeing} of {len(selection.picks)} criteria agree."
    found = [head + _margin(scores, fit.segments, name) + others]
    if fit.segments > 1:
        found.append(
            f"{_placed(fit.posterior)} Lopsided ratings alone can look like segments, so check "
            "that these make sense."
        )
        if fit.segments == max(selection.fits):
            found.append("No larger number of segments was tried.")
    return found


def how_many_beliefs(analysis: StylesAnalysis) -> list[str]:
    fit, name, table = analysis.chosen, analysis.selection.criterion, analysis.selection.table
    scores = table[table["status"] == "proper"].groupby("beliefs")[name].min().to_dict()
    styles = counted(fit.styles, "way")
    head = f"Allowing for {styles} of using the rating scale, everybody ranks the items alike."
    if fit.beliefs > 1:
        head = (
            f"Allowing for {styles} of using the rating scale, {fit.beliefs} belief segments rank "
            f"the items differently: {joined(f'{share:.0%}' for share in fit.belief_shares)}."
        )
    placed = f" {_placed(fit.belief_posterior)}" * (fit.beliefs > 1)
    return [head + _margin(scores, fit.beliefs, name) + placed]


def _margin(scores: Mapping[int, float], chosen: int, criterion: str) -> str:
    """Kass and Raftery's (1995) grades of evidence."""
    rivals = {k: score - scores[chosen] for k, score in scores.items() if k != chosen}
    if not rivals:
        return " No other number could be compared."
    rival = min(rivals, key=lambda k: rivals[k])
    grade = _GRADES[bisect([2, 6, 10], rivals[rival])]
    return (
        f" That number is {grade}: the next best, {rival}, is {rivals[rival]:,.1f} {criterion} "
        "points behind."
    )


def _placed(posterior: pd.DataFrame) -> str:
    sure = (posterior.max(axis=1) > 0.8).mean()
    return f"{sure:.0%} of respondents can be placed with over 80% certainty."


def drivers(analysis: Segmentation, target: str) -> Iterator[str]:
    """By each segment's total effects on the target."""
    fit, model = analysis.chosen, analysis.pls.model
    if fit.segments == 1:
        return
    paths = np.zeros((fit.segments, len(model.names), len(model.names)))
    paths[:, *model.cells(model.paths)] = fit.path_matrix
    effects = pd.DataFrame(
        total_effects(paths)[:, :, model.names.index(target)], fit.shares.index, model.names
    )
    for segment, own in effects[
        [name for name in model.names if name in model.ancestors[target]]
    ].iterrows():
        leading = own[own.abs().sort_values(ascending=False).index[:3]]
        named = joined(f"{name} ({number(effect, 2)})" for name, effect in leading.items())
        yield f"In segment {segment} ({fit.shares[segment]:.0%}), {target} depends most on {named}."


def who(description: SegmentDescription | None, kind: str = "segment") -> Iterator[str]:
    """Only descriptors that pass a permutation test, with Bonferroni's correction, are quoted."""
    if description is None:
        return
    ranking, profiles = description.ranking, description.profiles
    telling = ranking[ranking["p"] <= _LEVEL / len(ranking)]
    if telling.empty:
        yield f"No descriptor ({joined(ranking['descriptor'])}) is shown to tell the {kind}s apart."
        return
    for segment in profiles["segment"].unique():
        traits = []
        for name, nominal in zip(
            telling["descriptor"][:3], telling["kind"] == "nominal", strict=False
        ):
            wide = profiles[profiles["descriptor"] == name].pivot(
                index="level", columns="segment", values="value"
            )
            others = wide.drop(columns=segment).mean(axis=1)
            level = (wide[segment] - others).idxmax()
            own, rest = wide[segment][level], others[level]
            traits.append(
                f"{name} is {level} for {own:.0%} (in the others, {rest:.0%})"
                if nominal
                else f"{name} averages {own:.3g} (in the others, {rest:.3g})"
            )
        yield f"In {kind} {segment}, {joined(traits)}."
