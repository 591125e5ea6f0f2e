"""How the experiment's result depends on the start rule and on intercepts."""

from functools import partial

import pandas as pd

from csatlab.estimators.mixture.search import SAME_OPTIMUM
from csatlab.montecarlo.summaries import mean_columns
from csatlab.plots.draws import rates_plot
from csatlab.report.prose import counted
from csatlab.report.section import Plot, Table
from csatlab.studies.ringle import design
from csatlab.studies.ringle.experiment_checks import draws_of

_RULES = {**design.START_RULES, "default": "Mixed, default size", "truth": "The true segments"}
_OPTIMUM = "The optimum is the highest proper lnL that any rule reached on that draw."


def findings(rows: pd.DataFrame) -> list[str]:
    rules = _rule_table(rows).set_index("rule")
    paper, same, ours = (rules.loc[_RULES[name]] for name in ("paper", "mixed", "default"))
    perfect = draws_of(rows, "intercepts", "correct") == design.CASES
    splits = draws_of(rows, "intercepts", "split")
    usual = splits.mode()[0]
    return [
        f"The papers' start rule, with {paper['starts']:.0f} starts, finds the optimum on "
        f"{paper['found']:.0%} of draws and falls {paper['shortfall']:.0f} log-likelihood units "
        f"short on average. Our mixed starts find it on {same['found']:.0%} with as many, and "
        f"on {ours['found']:.1%} with the default {ours['starts']:.0f}.",
        "Hahn et al.'s model has no intercepts. With them, the best solution splits "
        f"{usual} on {(splits == usual).mean():.0%} of draws, and assigns all cases correctly on "
        f"{perfect.mean():.0%}.",
    ]


def exhibits(rows: pd.DataFrame) -> list[Table | Plot]:
    rules = _rule_table(rows)
    labels = [
        f"{rule}, {counted(starts, 'start')}"
        for rule, starts in zip(rules["rule"], rules["starts"], strict=True)
    ]
    by_label = rules.set_axis(labels)
    label = "Draws on which the optimum was found"
    return [
        Plot(
            "start_rules",
            "How often each start rule finds the optimum",
            partial(rates_plot, by_label["found"], by_label["found_mcse"], label),
            f"{_OPTIMUM} Whiskers span 1.96 Monte Carlo errors.",
        ),
        Table(
            "start_rules",
            "Start rules",
            rules,
            f"{_OPTIMUM} MCSE is the Monte Carlo standard error.",
            headers={
                "found": "Optimum found",
                "perfect": "All cases correct",
                "shortfall": "Mean lnL short",
            },
            digits={"shortfall": 1, "shortfall_mcse": 1},
        ),
        _intercept_table(rows),
    ]


def _rule_table(rows: pd.DataFrame) -> pd.DataFrame:
    own = rows[rows["method"].isin(list(_RULES)) & (rows["status"] == "proper")]
    optimum = own.groupby("replicate")["loglik"].max()
    found = []
    for method, rule in _RULES.items():
        shortfall = optimum - draws_of(rows, method, "loglik")
        measures = {
            "found": shortfall.abs() < SAME_OPTIMUM,
            "perfect": draws_of(rows, method, "correct") == design.CASES,
            "shortfall": shortfall,
        }
        starts = int(draws_of(rows, method, "starts").median())
        found.append({"rule": rule, "starts": starts, **mean_columns(measures)})
    return pd.DataFrame(found)


def _intercept_table(rows: pd.DataFrame) -> Table:
    models = {
        "default": "No intercepts, best solution",
        "intercepts": "Intercepts, best solution",
        "intercepts, truth": "Intercepts, started at the true segments",
    }
    found = []
    for method, model in models.items():
        measures = {
            "loglik": draws_of(rows, method, "loglik"),
            "perfect": draws_of(rows, method, "correct") == design.CASES,
            "by_level": draws_of(rows, method, "split") == "satisfied against dissatisfied",
        }
        found.append({"model": model, **mean_columns(measures)})
    return Table(
        "intercepts",
        "What intercepts do to the experiment",
        pd.DataFrame(found),
        "Satisfaction takes two nearly constant levels, and an intercept alone fits each.",
        headers={
            "loglik": "Mean lnL",
            "perfect": "All cases correct",
            "by_level": "Split by satisfaction",
        },
        digits={"loglik_mcse": 2},
    )
