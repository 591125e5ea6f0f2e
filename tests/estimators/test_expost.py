from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import log_softmax
from scipy.stats import f_oneway

import csatlab as cl
from tests.surveys import SINGLE_ITEMS, mixture_data

N = 200


def example(seed=0, segments=3):
    """Memberships that depend on the region and on nothing else."""
    rng = np.random.default_rng(seed)
    people = pd.DataFrame(
        {
            "noise": rng.normal(size=N),
            "region": rng.choice(["north", "south", "west"], N, p=[0.6, 0.2, 0.2]),
            "code": rng.integers(1, 5, N),
        }
    )
    logits = rng.normal(size=(N, segments))
    logits[:, 0] += 2 * (people["region"] == "south")
    logs = pd.DataFrame(log_softmax(logits, axis=1), columns=range(1, segments + 1))
    return SimpleNamespace(log_posterior=logs), people


def test_regression_is_equation_21():
    fit, people = example()
    found = cl.describe_segments(fit, people, nominal=[], permutations=0).coefficients
    p = np.exp(fit.log_posterior)
    q = np.log(p[1] / p.prod(axis=1) ** (1 / 3))
    ols = smf.ols("q ~ noise + C(region) + code", people.assign(q=q)).fit()
    order = ["Intercept", "noise", "C(region)[T.south]", "C(region)[T.west]", "code"]
    first = found[found["segment"] == 1]
    assert list(first["term"][2:4]) == ["south (against north)", "west (against north)"]
    np.testing.assert_allclose(first["estimate"], ols.params[order])
    np.testing.assert_allclose(first["t"], ols.tvalues[order])


@given(st.integers(0, 999), st.integers(2, 5))
def test_coefficients_add_up_to_zero_with_gaps_anywhere(seed, segments):
    fit, people = example(seed, segments)
    people = people.mask(np.random.default_rng(seed).random(people.shape) < 0.1)
    found = cl.describe_segments(fit, people, permutations=0)
    sums = found.coefficients.groupby(["descriptor", "term"])["estimate"].sum()
    np.testing.assert_allclose(sums, 0, atol=1e-9)
    assert {name for name, term in sums.index if term == "(missing)"} == set(people)
    shares = found.profiles.query("descriptor == 'region'").groupby("segment")["value"].sum()
    np.testing.assert_allclose(shares, 1)


def test_posteriors_of_exactly_0_give_finite_results():
    data = mixture_data(0, noise=(0.02, 0.02))
    pls = cl.fit_pls(pd.concat([data, -data], ignore_index=True), SINGLE_ITEMS)
    fit = cl.fit_fimix(pls, 2, seed=1, starts=30)
    assert (fit.posterior == 0).any().any()
    found = cl.describe_segments(fit, pd.concat([data, data], ignore_index=True)[["segment"]], 1)
    assert np.isfinite(found.coefficients[["estimate", "se", "t"]]).all().all()
    assert found.ranking["explained"][0] > 0.8


def test_ranking_is_the_adjusted_r_squared_and_finds_the_related_descriptor():
    fit, people = example(segments=2)
    ranking = cl.describe_segments(fit, people, seed=1).ranking.set_index("descriptor")
    people["p"] = np.exp(fit.log_posterior[1])
    assert ranking.index[0] == "region"
    assert list(ranking["kind"].sort_index()) == ["nominal", "numeric", "nominal"]
    assert ranking["explained"]["region"] == pytest.approx(
        smf.ols("p ~ region", people).fit().rsquared_adj
    )
    anova = f_oneway(*(group for _, group in people.groupby("code")["p"]))
    assert ranking["p"]["code"] == pytest.approx(anova.pvalue, abs=0.05)


def test_rows_are_matched_by_index_and_useless_terms_are_reported():
    fit, people = example()
    plain = cl.describe_segments(fit, people, permutations=0)
    odd = people.assign(same=1, twice=2 * people["noise"]).iloc[::-1]
    found = cl.describe_segments(fit, odd, permutations=0)
    pd.testing.assert_frame_equal(found.coefficients, plain.coefficients)
    assert "'same' does not vary" in found.warnings[0]
    assert "of 'twice' follows from earlier terms" in found.summary()


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda d: d.head(10), {}, "one row for each respondent"),
        (lambda d: d.assign(id=d.index.astype(str)), {}, "'id' has 200 levels"),
        (lambda d: d.assign(noise=np.inf), {"nominal": []}, "'noise' holds an infinite"),
        (lambda d: d, {"nominal": ["cod"]}, "Did you mean 'code'"),
        (lambda d: list(d), {}, "the columns themselves"),
        (lambda d: d[[]], {}, "No descriptor varies"),
    ],
)
def test_bad_descriptors_are_named(change, options, message):
    fit, people = example()
    with pytest.raises(cl.InputError, match=message):
        cl.describe_segments(fit, change(people), **options)
