"""Standard errors, constraints and the tables of memberships."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.optimize import minimize
from scipy.stats import norm

import csatlab as cl
from tests.surveys import SINGLE_ITEMS, mixture_data


@pytest.fixture(scope="module")
def constrained():
    pls = cl.fit_pls(mixture_data(0, paths=((0.8, -0.3), (0.1, 0.8))), SINGLE_ITEMS)
    return pls, cl.fit_fimix(pls, 2, seed=1, starts=20, nonnegative=True, tolerance=1e-14)


def test_constrained_fit_is_the_maximum_that_a_general_optimiser_finds(constrained):
    pls, fit = constrained
    x, y = pls.scores[["A", "B"]].to_numpy(), pls.scores["Y"].to_numpy()

    def cost(p):
        first, second = norm.pdf(y, x @ p[:2], p[4]), norm.pdf(y, x @ p[2:4], p[5])
        return -np.log(p[6] * first + (1 - p[6]) * second).sum()

    bounds = [(0, 2)] * 4 + [(0.1, 2)] * 2 + [(0.05, 0.95)]
    best = minimize(cost, [0.8, 0.1, 0.1, 0.8, 0.5, 0.5, 0.6], bounds=bounds, tol=1e-13)
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    np.testing.assert_allclose(fit.paths["estimate"], best.x[:4], atol=1e-4)


def test_an_active_constraint_is_starred_and_has_no_standard_error(constrained):
    tests = constrained[1].path_tests
    assert list(tests["constrained"]) == list(tests["se"].isna()) == [False, True, False, False]
    assert " 0* " in constrained[1].summary()


def test_weighted_t_values_are_those_of_frequency_weights(constrained):
    pls, fit = constrained
    for k, own in fit.path_tests.query("not constrained").groupby("segment"):
        glm = sm.GLM(pls.scores["Y"], pls.scores[own["source"]], freq_weights=fit.posterior[k])
        np.testing.assert_allclose(own["wls_t"], glm.fit().tvalues, rtol=1e-5)


def test_intervals_cover_the_true_paths_where_weighted_least_squares_falls_short():
    paths, noise = np.array([[0.7, 0.1], [0.1, 0.7]]), np.sqrt(0.5)  # y has variance 1
    covered = []
    for seed in range(200):
        data = mixture_data(seed, n=800, paths=paths, share=0.5, noise=(noise, noise))
        fit = cl.fit_fimix(cl.fit_pls(data, SINGLE_ITEMS), 2, initial=data["segment"])
        truth = paths if fit.path_matrix[0, 0] > fit.path_matrix[1, 0] else paths[::-1]
        misses = np.abs(fit.path_matrix - truth).reshape(-1, 1)
        covered.append(misses < 1.96 * fit.path_tests[["se", "wls_se"]].to_numpy())
    ours, weighted = np.mean(covered, axis=(0, 1))
    assert 0.9 < ours < 0.98  # docs/pls.md says why it stays below 0.95
    assert weighted < 0.85


def test_membership_tables_count_the_posterior(ecsi):
    selection = cl.select_fimix(ecsi, [1, 3], seed=1, starts=20)
    fit = selection.fits[3]
    counts = fit.membership_counts()
    for threshold in (0.8, 0.6, 0.5, 0.4):
        assert list(counts.loc[threshold]) == [sum(fit.posterior[k] > threshold) for k in (1, 2, 3)]
    expected = np.histogram(fit.posterior.max(axis=1).clip(upper=1), np.linspace(0, 1, 11))[0]
    np.testing.assert_allclose(fit.certainty, expected[::-1] / 250)
    assert fit.certainty.index[0] == "0.9–1.0"
    np.testing.assert_allclose(selection.sizes.loc[3], fit.posterior.mean(), atol=1e-4)
