import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import norm
from statsmodels.tools.numdiff import approx_hess

import csatlab as cl
from tests.reference import fimix as reference
from tests.surveys import BLOCKS, SINGLE_ITEMS, block_data, mixture_data


@pytest.fixture(scope="module")
def mixed():
    data = mixture_data(0)
    return data["segment"], cl.fit_pls(data, SINGLE_ITEMS)


def test_one_segment_is_the_pooled_regression(reputation):
    fit = cl.fit_fimix(reputation, 1)
    assert (fit.loglik, fit.n_params) == (pytest.approx(-1439.4130, abs=1e-4), 17)
    assert (fit.warnings, fit.entropy, list(fit.shares)) == ([], 1, [1])
    np.testing.assert_allclose(fit.r_squared.loc[1], reputation.r_squared)
    for target, own in fit.paths.groupby("target"):
        ols = sm.OLS(reputation.scores[target], reputation.scores[own["source"]]).fit()
        np.testing.assert_allclose(own["estimate"], ols.params)
        np.testing.assert_allclose(own["se"], ols.bse * np.sqrt(ols.df_resid / ols.nobs))


@pytest.mark.parametrize("options", [{}, {"intercept": True}, {"nonnegative": True}])
def test_reaches_the_same_optimum_as_the_literal_em(reputation, options):
    start = np.eye(2)[(reputation.data["qual_1"] > 4).astype(int)]
    fit = cl.fit_fimix(reputation, 2, initial=start, tolerance=1e-14, **options)
    loglik, posterior, paths = reference.em(
        reputation.scores, reputation.model.equations, start, **options
    )
    order = np.argsort(-posterior.mean(axis=0))
    assert fit.loglik == pytest.approx(loglik, abs=1e-7)
    assert fit.loglik == pytest.approx(reference.loglik(reputation.scores, fit), abs=1e-8)
    np.testing.assert_allclose(fit.posterior, posterior[:, order], atol=1e-3)
    np.testing.assert_allclose(fit.paths["estimate"], paths[order].ravel(), atol=1e-4)


def test_recovers_known_parameters_in_a_large_sample():
    data = mixture_data(1, n=5000)
    pls = cl.fit_pls(data, SINGLE_ITEMS)
    fit = cl.fit_fimix(pls, 2, seed=1, starts=10)
    spread = data["y"].std()
    np.testing.assert_allclose(fit.shares, [0.6, 0.4], atol=0.03)
    np.testing.assert_allclose(fit.paths["estimate"] * spread, [0.8, 0.1, 0.1, 0.8], atol=0.03)
    np.testing.assert_allclose(np.sqrt(fit.variances["Y"]) * spread, [0.3, 0.4], atol=0.02)
    assert fit.loglik == pytest.approx(reference.loglik(pls.scores, fit), abs=1e-7)


@pytest.mark.parametrize("intercept", [False, True])
def test_r_squared_is_that_of_weighted_least_squares(mixed, intercept):
    scores = mixed[1].scores
    fit = cl.fit_fimix(mixed[1], 2, seed=1, starts=10, intercept=intercept)
    x = sm.add_constant(scores[["A", "B"]]) if intercept else scores[["A", "B"]]
    expected = [sm.WLS(scores["Y"], x, fit.posterior[k]).fit().rsquared for k in (1, 2)]
    np.testing.assert_allclose(fit.r_squared["Y"], expected, atol=1e-6)


def test_standard_errors_agree_with_a_numerical_hessian(mixed):
    fit = cl.fit_fimix(mixed[1], 2, seed=1, starts=10, tolerance=1e-14)
    x, y = mixed[1].scores[["A", "B"]].to_numpy(), mixed[1].scores["Y"].to_numpy()

    def loglik(p):
        first, second = norm.pdf(y, x @ p[:2], p[4]), norm.pdf(y, x @ p[2:4], p[5])
        return np.log(p[6] * first + (1 - p[6]) * second).sum()

    point = np.r_[fit.paths["estimate"], np.sqrt(fit.variances["Y"]), fit.shares[1]]
    expected = np.sqrt(np.diag(np.linalg.inv(-approx_hess(point, loglik))))[:4]
    np.testing.assert_allclose(fit.paths["se"], expected, rtol=1e-4)


def test_an_outlier_does_not_underflow():
    data = mixture_data(0, n=4000, noise=(0.01, 0.01))
    data.loc[0, "y"] = 50
    fit = cl.fit_fimix(cl.fit_pls(data, SINGLE_ITEMS), 2, initial=data["segment"])
    assert np.isfinite(fit.loglik)
    np.testing.assert_allclose(fit.posterior.sum(axis=1), 1)


def test_every_form_of_starting_values_leads_to_the_optimum(mixed):
    truth, pls = mixed
    found = cl.fit_fimix(pls, 2, seed=1)
    guess = found.paths.assign(estimate=[0.7, 0, 0, 0.7])
    for initial in [truth, truth.map({0: "x", 1: "y"})[::-1], found.posterior, guess]:
        fit = cl.fit_fimix(pls, 2, initial=initial)
        assert fit.loglik == pytest.approx(found.loglik, abs=1e-6)
        assert list(fit.starts["rule"]) == ["given"]


def test_posterior_keeps_the_datas_index_when_rows_are_dropped():
    data = mixture_data(0).set_axis([f"r{i}" for i in range(300)])
    data.loc["r5", "a"] = np.nan
    pls = cl.fit_pls(data, SINGLE_ITEMS, missing="casewise")
    fit = cl.fit_fimix(pls, 2, initial=data["segment"])
    assert list(fit.posterior.index) == list(data.index.drop("r5"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"segments": 0}, "segments must be a whole number from 1"),
        ({"segments": 2.5}, "segments must be a whole number"),
        ({"segments": 16}, "Too few rows for 16 segments.*15 or fewer"),
        ({"intercept": "no"}, "intercept must be True or False"),
        ({"starts": 0}, "starts must"),
        ({"start_rule": "kmeans"}, "start_rule must be one of"),
        ({"variance_ratio": 0}, "variance_ratio must"),
        ({"min_share": 5}, "min_share must"),
        ({"initial": [1, 2]}, "Give 60 labels"),
        ({"initial": [1] * 60}, "it has 1 labels"),
        ({"initial": np.ones((60, 2))}, "add up to 1"),
        ({"initial": [1, 2] * 30, "starts": 5}, "initial is the only start"),
        (
            {"initial": pd.DataFrame(columns=["segment", "source", "target", "estimate"])},
            "no estimate for A -> B in segment 1",
        ),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(cl.InputError, match=message):
        cl.fit_fimix(cl.fit_pls(block_data(0), BLOCKS), **arguments)
