"""The report's sections on Peña and Yohai's tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from csatlab.audit.arithmetic import whole_mean
from csatlab.audit.checks import Check, score
from csatlab.audit.published import Published, name_of, rows_in
from csatlab.montecarlo.summaries import mean, mean_columns, root_mean
from csatlab.report.comparison import comparison_table, listed_table
from csatlab.report.prose import counted, failures, joined
from csatlab.report.section import Section, Table
from csatlab.studies.pena import paper, rounding
from csatlab.studies.pena.course import UNCENTRED
from csatlab.twins.evidence import Evidence, verdict_sentence

_PREDICTORS = {
    "mean": "The mean weights for everybody",
    "linear": "Linear (section 5.1)",
    "window": "Window (section 5.2)",
    "posterior": "Posterior mean",
}


def printed_section(published: Published, checks: Sequence[Check]) -> Section:
    own = [check for check in checks if check.basis == "arithmetic"]
    misses = [
        f"“{c.printed.row}: {c.printed.column}” is printed as {c.printed.text} where {c.ours:.4g} "
        "follows"
        for c in own
        if c.missed and c.printed.exhibit == "text"
    ]
    means = [row["Mean"] for row in rows_in(published, "table1").values()]
    left = int(
        published["text", "Sample", "Interviewed"].value
        - published["text", "Sample", "Disregarded"].value
    )
    whole = {n: sum(not whole_mean(m, n, "").missed for m in means) for n in (paper.N, left)}
    return Section(
        chapter=paper.CHAPTER,
        about=paper.ABOUT,
        title="What follows from the printed numbers",
        findings=[
            f"{score(own)} arithmetic checks hold."
            + (f" In the text: {'; '.join(misses)}." if misses else ""),
            f"A mean of whole ratings is a whole number over n. Of Table 1's {len(means)} means, "
            f"{joined(f'{count} fit n = {n:,}' for n, count in whole.items())}.",
        ],
        exhibits=[
            listed_table(
                "arithmetic",
                "The text against other printed numbers",
                [c for c in own if c.printed.exhibit == "text"],
            )
        ],
    )


def course_section(evidence: Evidence, checks: Sequence[Check]) -> Section:
    draws, on_course = evidence.draws, [c for c in checks if not _of_rounding(c)]
    explained = draws[name_of("text", "First component", "Variance explained, %")].median()
    low, high = draws[name_of("text", "Estimates", "p_T")].quantile([0.05, 0.95])
    return evidence.section(
        paper.CHAPTER,
        "The paper's course",
        findings=[
            verdict_sentence(evidence, on_course),
            f"The first principal component explains {explained:.0f}% of the variance, and "
            f"{draws[UNCENTRED].median():.0f}% without centring.",
            f"Selection at the {paper.LEVEL:.0%} level keeps {draws['selected'].mean():.1f} "
            f"attributes on average, and exactly those of Table 2 on "
            f"{draws['same_selection'].mean():.0%} of runs. Nine in ten estimates of p_T lie "
            f"between {low:.3g} and {high:.3g}.",
        ],
        exhibits=[
            comparison_table("table1", "Table 1: descriptive measures", checks),
            comparison_table("table2", "Table 2: regression coefficients", checks),
            listed_table(
                "estimates",
                "The estimates in the text",
                [c for c in on_course if c.printed.exhibit == "text" and c.basis != "arithmetic"],
            ),
        ],
    )


def rounding_section(rows: pd.DataFrame, checks: Sequence[Check], original: bool) -> Section:
    own, rise = (
        [c for c in checks if _of_rounding(c) and c.basis != "arithmetic"],
        mean(rounding.increase(rows)),
    )
    predictors = _predictors(rows)
    gains = dict(zip(_PREDICTORS, predictors["gain"], strict=True))
    ours = _table3(rows)
    return Section(
        chapter=paper.CHAPTER,
        title="Rounding, and predicting each respondent's weights",
        synthetic=not original,
        intro=(
            f"{counted(len(rows), 'sample')} of responses to one set of attribute ratings, from "
            f"the {'fitted' if original else 'printed'} model."
        ),
        findings=[
            f"Rounding raises the RMSE by {rise.value:.1f}% (Monte Carlo error {rise.error:.1f}). "
            f"{score(own)} printed results are "
            f"{'reproduced' if original else 'plausible'}.",
            "Against giving everybody the mean weights, the RMSE of a respondent's weights falls "
            f"by {gains['linear']:.1%} with the linear predictor, {gains['window']:.1%} with the "
            f"window and {gains['posterior']:.1%} with the posterior mean.",
        ],
        cautions=failures(rows),
        exhibits=[
            comparison_table(
                "table3",
                "Table 3: unrounded against rounded responses",
                checks,
                "The intercept is for ratings divided by 10.",
                legend="Ours is over all samples",
            ),
            Table(
                "table3_ours",
                "Table 3 with Monte Carlo errors",
                ours,
                digits=dict.fromkeys(ours, 4),
                headers={f"rmse_{k}": f"RMSE {k}" for k in rounding.KINDS},
                folded=True,
            ),
            Table(
                "predictors",
                "Predictors of a respondent's weights",
                predictors,
                "With the parameters known, over all weights. Gain: the fall in RMSE against the "
                "first row, on the same samples. Negative: respondents with a negative weight.",
                headers={"rmse": "RMSE"},
                digits=dict.fromkeys(["rmse", "rmse_mcse", "gain", "gain_mcse"], 4),
            ),
        ],
    )


def _of_rounding(check: Check) -> bool:
    return check.printed.exhibit == "table3" or check.printed.row == "Rounding"


def _rmse(name: str, squares: pd.Series) -> dict[str, float]:
    rmse = root_mean(squares)
    return {name: rmse.value, f"{name}_mcse": rmse.error}


def _table3(rows: pd.DataFrame) -> pd.DataFrame:
    errors, table = {kind: rounding.errors_of(rows, kind) for kind in rounding.KINDS}, []
    for term in paper.TERMS:
        row: dict[str, object] = {"term": term}
        for kind, own in errors.items():
            row |= _rmse(f"rmse_{kind}", own[term] ** 2) | mean_columns({f"bias_{kind}": own[term]})
        table.append(row)
    return pd.DataFrame(table)


def _predictors(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "predictor": title,
            **_rmse("rmse", rows[f"mse_{name}"]),
            **mean_columns({"gain": 1 - np.sqrt(rows[f"mse_{name}"] / rows["mse_mean"])}),
            "negative": np.mean(rows.get(f"negative_{name}", 0.0)),
        }
        for name, title in _PREDICTORS.items()
    )
