"""PLS against other software's results."""

import numpy as np
import pytest
import statsmodels.api as sm

import csatlab as cl
from tests.surveys import SEMINR, bundled

# SmartPLS 2.0.M3, as recorded in the tests of the R package semPLS 1.0-10.
SCHEMES = ["centroid", "factor", "path"]
SMARTPLS = {
    ("Complaints", "Loyalty"): (0.07123241, 0.07031057, 0.06692607),
    ("Expectation", "Quality"): (0.55724786, 0.55675903, 0.55674896),
    ("Expectation", "Satisfaction"): (0.06442534, 0.06494365, 0.06252287),
    ("Expectation", "Value"): (0.05078755, 0.05017810, 0.04998839),
    ("Image", "Expectation"): (0.50470564, 0.50494314, 0.50491393),
    ("Image", "Loyalty"): (0.19535971, 0.19581962, 0.19575534),
    ("Image", "Satisfaction"): (0.17883348, 0.17859267, 0.17873950),
    ("Quality", "Satisfaction"): (0.51254524, 0.51297470, 0.51202394),
    ("Quality", "Value"): (0.55721686, 0.55776245, 0.55830438),
    ("Satisfaction", "Complaints"): (0.52609731, 0.52585655, 0.52806625),
    ("Satisfaction", "Loyalty"): (0.48347472, 0.48305917, 0.48547762),
    ("Value", "Satisfaction"): (0.19181566, 0.19144526, 0.19476510),
}


@pytest.mark.parametrize("scheme", SCHEMES)
def test_paths_agree_with_smartpls(scheme):
    paths = cl.fit_pls(*bundled("ecsi_mobile"), scheme=scheme).paths
    expected = {path: values[SCHEMES.index(scheme)] for path, values in SMARTPLS.items()}
    ours = paths.set_index(["source", "target"])["estimate"].to_dict()
    assert ours == pytest.approx(expected, abs=1e-6)


def test_outer_model_agrees_with_smartpls(ecsi):
    ours = ecsi.outer.set_index("indicator").loc[["CUEX1", "CUSL2", "PERV2"], ["weight", "loading"]]
    expected = [[0.52118068, 0.77076718], [0.11426953, 0.20202172], [0.60405602, 0.93962478]]
    np.testing.assert_allclose(ours, expected, atol=1e-6)


def keyed(frame, *columns):
    return {f"{a}|{b}": value for a, b, value in frame[list(columns)].to_numpy()}


def cells(frame):
    return {f"{a}|{b}": value for (a, b), value in frame.stack().dropna().items()}


@pytest.mark.parametrize("name", SEMINR)
def test_every_table_agrees_with_seminr(name):
    pls, theirs = cl.fit_pls(*bundled(name)), SEMINR[name]
    names = {"ave": "AVE", "composite_reliability": "rhoC", "alpha": "alpha", "rho_a": "rhoA"}
    lower = np.tri(len(pls.htmt), dtype=bool)
    whole = {
        "paths": keyed(pls.paths, "source", "target", "estimate"),
        "weights": keyed(pls.outer, "indicator", "construct", "weight"),
        "loadings": keyed(pls.outer, "indicator", "construct", "loading"),
        "cross_loadings": cells(pls.cross_loadings),
        "total_effects": keyed(pls.total_effects, "source", "target", "total"),
        "r_squared": {f"Rsq|{c}": r2 for c, r2 in pls.r_squared.items()}
        | {f"AdjRsq|{c}": r2 for c, r2 in pls.adjusted_r_squared.items()},
    }
    for table, ours in whole.items():
        assert ours == pytest.approx(theirs[table], abs=1e-6), table
    # Each program leaves out cells that it finds meaningless, such as a formative block's AVE.
    partial = {
        "reliability": cells(pls.reliability[list(names)].rename(columns=names)),
        "htmt": cells(pls.htmt.where(lower)),
        "fornell_larcker": cells(pls.fornell_larcker.where(lower)),
        "outer_vif": keyed(pls.outer_vif, "construct", "indicator", "vif"),
        "inner_vif": keyed(pls.inner_vif, "target", "source", "vif"),
    }
    for table, ours in partial.items():
        shared = ours.keys() & theirs[table].keys()
        assert len(shared) >= 6, table
        assert all(abs(ours[key] - theirs[table][key]) < 1e-6 for key in shared), table


@pytest.mark.parametrize("name", SEMINR)
def test_bootstrap_agrees_with_seminr_on_the_same_resamples(name):
    paths = cl.bootstrap_pls(cl.fit_pls(*bundled(name)), resamples=50, seed=1).paths
    theirs = SEMINR[name]["bootstrap_paths"]
    for path in paths.itertuples():
        key = f"{path.source}|{path.target} Boot"
        expected = theirs[f"{key} Mean"], theirs[f"{key} SD"]
        assert (path.mean, path.se) == pytest.approx(expected, abs=1e-6)


def test_f_squared_is_t_squared_over_the_residual_degrees_of_freedom(ecsi):
    for target, own in ecsi.f_squared.groupby("target"):
        ols = sm.OLS(ecsi.scores[target], sm.add_constant(ecsi.scores[own["source"]])).fit()
        np.testing.assert_allclose(own["f_squared"], ols.tvalues.iloc[1:] ** 2 / ols.df_resid)


def test_gof_from_seminrs_loadings_without_the_single_item(ecsi):
    theirs = SEMINR["ecsi_mobile"]
    loadings = [x for key, x in theirs["loadings"].items() if not key.startswith("CUSCO")]
    r_squared = [x for key, x in theirs["r_squared"].items() if key.startswith("Rsq")]
    assert ecsi.gof == pytest.approx(np.sqrt(np.mean(np.square(loadings)) * np.mean(r_squared)))
