"""The tables and figures of the experiment: section 4, Table 2 and Table 9."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from csatlab.audit.checks import Check
from csatlab.audit.published import Published
from csatlab.montecarlo.summaries import mean
from csatlab.plots.draws import draws_plot
from csatlab.report.comparison import comparison_table
from csatlab.report.prose import counted, failures
from csatlab.report.section import Plot, Section, Table
from csatlab.studies.ringle import design, paper, start_exhibits
from csatlab.studies.ringle.experiment_checks import MEASURES, POOLED, draws_of, sources


def experiment_section(
    rows: pd.DataFrame, published: Published, checks: Sequence[Check]
) -> Section:
    draws = rows["replicate"].nunique()
    return Section(
        chapter=paper.CHAPTER,
        about=paper.ABOUT,
        title="The price/quality experiment",
        intro=(
            f"The paper drew one sample of {design.CASES} cases. We drew {draws:,} from the same "
            "design and analysed each as the paper does."
        ),
        findings=[
            _recovery(rows),
            *start_exhibits.findings(rows),
            _fit(rows, checks),
            _kmeans(rows, published),
        ],
        cautions=failures(rows),
        exhibits=[
            _table1(),
            comparison_table("table2", "Table 2: paths, pooled and by segment", checks),
            Plot(
                "experiment_draws",
                "Printed values among our draws",
                partial(draws_plot, _panels(rows, published)),
            ),
            *start_exhibits.exhibits(rows),
            comparison_table(
                "table9",
                "Table 9: K-means, then PLS in each cluster",
                checks,
                "A number inside a wide band is weak evidence of agreement.",
            ),
            _splits(rows),
        ],
    )


def _recovery(rows: pd.DataFrame) -> str:
    perfect = draws_of(rows, "default", "correct") == design.CASES
    strong, weak = (
        draws_of(rows, "default", f"fimix_{n}_1").median() for n in ("price", "quality")
    )
    return (
        f"In the price/quality experiment, FIMIX-PLS assigns all {design.CASES} cases correctly on "
        f"{perfect.sum():,} of {counted(len(perfect), 'draw')}. The price-oriented segment's paths "
        f"are {strong:z.2f} for price and {weak:z.2f} for quality."
    )


def _fit(rows: pd.DataFrame, checks: Sequence[Check]) -> str:
    check = next(c for c in checks if c.printed.key == ("text", POOLED, "R²"))
    draws = draws_of(rows, "pooled", "r_squared")
    return (
        f"The experiment's pooled R² is printed as {check.printed.text}. Our draws give "
        f"{draws.min():.3f} to {draws.max():.3f}, and Table 1 implies "
        f"{design.expected_r_squared():.3f} in closed form ({check.verdict})."
    )


def _kmeans(rows: pd.DataFrame, published: Published) -> str:
    method, single = "K-means on indicators", "K-means on indicators, one start"
    splits = draws_of(rows, method, "split")
    usual = splits.mode()[0]
    crosswise = draws_of(rows, single, "split") == "crosswise"
    printed = published["table9", f"{method}, segment 1", "R²"]
    typical = draws_of(rows, method, "r_squared_1").median()
    sentence = (
        f"{method} splits {usual} on {(splits == usual).mean():.1%} of draws, and puts "
        f"{draws_of(rows, method, 'correct').mean():.0f} of {design.CASES} cases in the right "
        f"segment. Its median R² in a cluster is {typical:.2f}; Table 9 prints {printed.text}."
    )
    if not crosswise.any():
        return sentence
    r_squared = draws_of(rows, single, "r_squared_1")[crosswise].median()
    return (
        f"{sentence} A single start stops at another, crosswise split on {crosswise.mean():.0%} "
        f"of draws, with an R² of {r_squared:.2f}."
    )


def _table1() -> Table:
    size = design.CASES_PER_GROUP
    frame = pd.DataFrame({"cases": [f"{g * size + 1}–{(g + 1) * size}" for g in range(4)]})
    for j, name in enumerate(design.ITEMS):
        frame[f"{name.lower()}_mean"] = design.MEANS[:, j]
        frame[f"{name.lower()}_SD"] = design.DEVIATIONS[:, j]
    items = ", ".join(f"{name} {count}" for name, count in design.ITEMS.items())
    note = f"Each indicator is drawn independently from a normal distribution. Indicators: {items}."
    return Table("table1", "Table 1: the design", frame, note, digits=dict.fromkeys(frame, 1))


def _panels(rows: pd.DataFrame, published: Published) -> dict[str, tuple[pd.Series, float, float]]:
    keys = {f"Pooled: {name}": ("text", POOLED, name) for name in ("R²", "Communality", "GoF")}
    for path in list(MEASURES)[-2:]:
        for short, row in {
            "Pooled": "Standard PLS",
            "Segment 1": "FIMIX-PLS segment 1",
            "Segment 2": "FIMIX-PLS segment 2",
        }.items():
            keys[f"{short}: {MEASURES[path]} path"] = ("table2", row, path)
    return {
        title: (draws_of(rows, *sources()[key]), published[key].value, published[key].rounding)
        for title, key in keys.items()
    }


def _splits(rows: pd.DataFrame) -> Table:
    found = []
    for method in design.KMEANS:
        splits = draws_of(rows, method, "split").fillna("failed")
        for split in splits.value_counts().index:
            rate, chosen = mean(splits == split), splits == split
            medians = {
                name: draws_of(rows, method, f"{name}_1")[chosen].dropna().median()
                for name in ("r_squared", "gof", "price", "quality")
            }
            found.append(
                {
                    "method": method,
                    "split": split,
                    "rate": rate.value,
                    "mcse": rate.error,
                    **medians,
                }
            )
    return Table(
        "kmeans_splits",
        "Which split K-means finds",
        pd.DataFrame(found),
        "Table 9 takes the best of ten starts. The crosswise split joins cases 1–20 with 61–80. "
        "R², GoF and paths are medians for the cluster that holds cases 1–20; where satisfaction "
        "hardly varies in a cluster, the paths' signs are arbitrary.",
        headers={"rate": "Share of draws"},
    )
