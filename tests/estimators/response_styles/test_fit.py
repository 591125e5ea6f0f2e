"""Estimates against a literal ECM, statsmodels, and known parameters."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats.contingency import association
from statsmodels.miscmodels.ordinal_model import OrderedModel

import csatlab as cl
from tests.reference import response_styles as reference
from tests.surveys import CUTS, MEANS, ordinal_data


def ordered_probit(data, x):
    """statsmodels on a row per answer."""
    model = OrderedModel(data.to_numpy().ravel(), x, distr="probit")
    fit = model.fit(method="bfgs", disp=False, gtol=1e-8, maxiter=500)
    return fit.llf, fit.params[: x.shape[1]], model.transform_threshold_params(fit.params)[1:-1]


def test_the_literal_ecm_reaches_the_same_optimum():
    data = ordinal_data(1, n=200)[0]
    data = data.mask(np.random.default_rng(1).random(data.shape) < 0.05)
    answers = data.fillna(0).to_numpy(int) - 1
    value, _, cuts, means = reference.fit(answers, 5, 2, 2, np.random.default_rng(1), starts=2)
    fit = cl.fit_response_styles(data, 2, 2, (1, 5), seed=1)
    assert fit.penalised_loglik == pytest.approx(value, abs=1e-3)
    assert np.sort(fit.thresholds, axis=0) == pytest.approx(np.sort(cuts, axis=0), abs=5e-3)
    assert np.sort(fit.means, axis=0) == pytest.approx(np.sort(means, axis=0), abs=5e-3)
    parameters = fit.shares.T.to_numpy(), fit.thresholds.to_numpy(), fit.means.to_numpy()
    loglik, posterior = reference.expect(answers, *parameters)
    assert fit.loglik == pytest.approx(loglik, abs=1e-8)
    assert fit.style_posterior.to_numpy() == pytest.approx(posterior.sum(axis=2), abs=1e-9)
    assert fit.belief_posterior.to_numpy() == pytest.approx(posterior.sum(axis=1), abs=1e-9)
    assert fit.criteria["BIC"] == pytest.approx(-2 * loglik + (3 + 8 + 10) * np.log(200))


def test_bic_can_count_the_answers_that_were_given():
    data = ordinal_data(1, n=100)[0].astype(float)
    data.iloc[:7, 0] = np.nan
    fit = cl.fit_response_styles(data, 1, 1, (1, 5), count="answers")
    assert fit.criteria["BIC"] == pytest.approx(-2 * fit.loglik + (4 + 5) * np.log(593))
    selection = cl.select_response_styles(data, [1], [1], (1, 5), count="answers")
    assert selection.table["BIC"][0] == pytest.approx(fit.criteria["BIC"])
    with pytest.raises(cl.InputError, match="count"):
        cl.fit_response_styles(data, 1, 1, count="rows")


def test_one_segment_without_the_penalty_is_an_ordered_probit():
    data = ordinal_data(2, n=150)[0]
    effects = np.r_[np.eye(5), -np.ones((1, 5))]
    loglik, slopes, cuts = ordered_probit(data, np.tile(effects, (150, 1)))
    fit = cl.fit_response_styles(data, 1, 1, penalty=0, tolerance=1e-13)
    assert fit.loglik == fit.penalised_loglik == pytest.approx(loglik, abs=1e-6)
    assert fit.means.loc[1].to_numpy() == pytest.approx(effects @ slopes, abs=1e-4)
    assert fit.thresholds.loc[1].to_numpy() == pytest.approx(cuts, abs=1e-4)


@pytest.mark.parametrize("by_item", [False, True])
def test_covariates_agree_with_an_ordered_probit(by_item):
    rng = np.random.default_rng(3)
    people = pd.DataFrame({"age": rng.normal(40, 9, 120), "sex": rng.choice(["f", "m"], 120)})
    items = pd.DataFrame({"price": [3, 3, 2, 2, 1, 0]}, index=[f"q{j}" for j in range(6)])
    data = ordinal_data(3, n=120, shift=0.05 * (people[["age"]].to_numpy() - 40))[0]
    own = np.c_[people["age"], people["sex"] == "m"]
    own -= own.mean(axis=0)
    x = np.c_[np.tile(items, (120, 1)), np.kron(own, np.eye(6) if by_item else np.ones((6, 1)))]
    loglik, slopes, _ = ordered_probit(data, x)
    shuffled = {"covariates": people[::-1], "item_covariates": items[::-1], "by_item": by_item}
    fit = cl.fit_response_styles(data, 1, 1, penalty=0, tolerance=1e-13, **shuffled)
    assert fit.loglik == pytest.approx(loglik, abs=1e-5)
    assert fit.coefficients.loc[1].to_numpy() == pytest.approx(slopes, abs=1e-3)
    assert fit.coefficients.columns[-1] == ("sex = m × q5" if by_item else "sex = m")
    assert fit.n_params == 4 + x.shape[1]


def test_known_parameters_are_recovered():
    age = pd.DataFrame({"age": np.tile([-1.0, 0, 1], 4000)})
    data, style, belief = ordinal_data(4, n=12000, shift=0.3 * age.to_numpy())
    fit = cl.fit_response_styles(data, 2, 2, seed=1, covariates=age)
    assert fit.thresholds.to_numpy() == pytest.approx(CUTS, abs=0.06)
    assert fit.means.to_numpy() == pytest.approx(MEANS, abs=0.06)
    assert fit.coefficients["age"].to_numpy() == pytest.approx([0.3, 0.3], abs=0.03)
    assert fit.shares.to_numpy() == pytest.approx(np.array([[0.45, 0.2], [0.15, 0.2]]), abs=0.02)
    assert ((fit.assignment - 1 == np.c_[style, belief]).mean() > 0.88).all()
    assert fit.cramers_v == pytest.approx(association(pd.crosstab(*fit.assignment.T.to_numpy())))
    assert fit.warnings == []


def test_one_anchor_frees_the_other_segments_level():
    means = MEANS + np.array([[0], [0.8]])
    data = ordinal_data(5, n=4000, shares=[[0.6], [0.4]], cuts=CUTS[:1], means=means)[0]
    each, one = (cl.fit_response_styles(data, 1, 2, seed=1, anchor=a) for a in ("each", "one"))
    assert each.means.sum(axis=1).to_numpy() == pytest.approx([0, 0], abs=1e-9)
    levels = one.means.mean(axis=1)
    assert levels[2] - levels[1] == pytest.approx(0.8, abs=0.05)
    assert levels.abs().min() < 1e-9
    assert one.n_params == each.n_params + 1


@pytest.mark.parametrize(
    ("form", "shares", "saved"),
    [("independent", np.outer([0.7, 0.3], [0.6, 0.4]), 1), ("aligned", np.diag([0.6, 0.4]), 2)],
)
def test_a_true_restriction_holds_exactly_and_wins_on_bic(form, shares, saved):
    data = ordinal_data(6, n=3000, shares=shares)[0]
    free, bound = (cl.fit_response_styles(data, 2, 2, seed=1, form=f) for f in ("joint", form))
    product = np.outer(bound.belief_shares, bound.style_shares)
    expected = product if form == "independent" else np.diag(bound.belief_shares)
    assert bound.shares.to_numpy() == pytest.approx(expected, abs=1e-12)
    assert bound.shares.to_numpy() == pytest.approx(shares, abs=0.03)
    assert bound.n_params == free.n_params - saved
    assert bound.penalised_loglik < free.penalised_loglik + 0.01
    assert bound.criteria["BIC"] < free.criteria["BIC"]


def test_selection_finds_the_true_size_with_the_fits_of_single_calls():
    data = ordinal_data(7, n=500)[0]
    selection = cl.select_response_styles(data, [1, 2, 3], [1, 2, 3], seed=2, max_pairs=6)
    assert selection.picks["BIC"] == (2, 2)
    assert len(selection.table) == 8
    assert selection.without_styles.styles == 1
    assert selection.fits[3, 2].loglik == cl.fit_response_styles(data, 3, 2, seed=2).loglik
    assert selection.warnings == []
    assert "most styles" in cl.select_response_styles(data, [1, 2], [2, 3], seed=2).summary()


def test_corrected_answers_match_a_simulation_of_the_fitted_model():
    fit = cl.fit_response_styles(data := ordinal_data(8, n=400)[0], 2, 2, seed=1)
    rng, n = np.random.default_rng(0), 400_000
    belief, style = np.divmod(rng.choice(4, n, p=fit.shares.to_numpy().ravel()), 2)
    latent = fit.means.to_numpy()[belief] + rng.normal(size=(n, 6))
    answers = 1 + (latent[:, :, None] > fit.thresholds.to_numpy()[style][:, None]).sum(axis=2)
    common = np.quantile(latent, [(answers <= k).mean() for k in range(1, 5)])
    row = int(fit.style_posterior.min(axis=1).gt(0.05).mul(data.duplicated()).idxmax())
    same = (answers == data.loc[row].to_numpy()).all(axis=1)
    assert same.sum() > 200
    assert fit.latent_answers.loc[row].to_numpy() == pytest.approx(latent[same].mean(0), abs=0.12)
    expected = 1 + (latent[same][:, :, None] > common).sum(axis=2).mean(axis=0)
    assert fit.corrected_answers.loc[row].to_numpy() == pytest.approx(expected, abs=0.12)


def test_with_one_style_there_is_nothing_to_correct():
    data = ordinal_data(9)[0].astype(float)
    data.iloc[0, 0] = np.nan
    corrected = cl.fit_response_styles(data, 1, 2, seed=1).corrected_answers
    pd.testing.assert_frame_equal(corrected, data, atol=1e-9)


@pytest.mark.parametrize(("rows", "items"), [(20, 5), (600, 5), (600, 6), (600, 13)])
def test_coupled_items_give_the_literal_posterior(rows, items):
    """Few rows are not coupled. An odd item has no partner, and 13 take two runs."""
    rng = np.random.default_rng(1)
    answers = rng.integers(-1, 5, (rows, items))
    answers[:, 0] = rng.integers(5, size=rows)
    data = pd.DataFrame(answers + 1).replace(0, np.nan)
    fit = cl.fit_response_styles(data, 3, 3, (1, 5), seed=1, max_iterations=5)
    assert bool(len(fit._model.layout.couples)) == (rows > 20)
    parameters = fit.shares.T.to_numpy(), fit.thresholds.to_numpy(), fit.means.to_numpy()
    loglik, posterior = reference.expect(answers, *parameters)
    assert fit.loglik == pytest.approx(loglik)
    assert fit.style_posterior.to_numpy() == pytest.approx(posterior.sum(axis=2), abs=1e-9)
