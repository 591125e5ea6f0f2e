import numpy as np
import pytest
from scipy.stats import truncnorm

from csatlab.estimators.response_styles.correction import _mean_between, _share_above


@pytest.mark.parametrize(
    ("low", "high"), [(-np.inf, -40), (-9, -8), (-1, 0.5), (0.1, 0.101), (12, 13), (40, np.inf)]
)
def test_a_slice_of_the_normal_agrees_with_scipy_far_into_the_tails(low, high):
    truth, limits = truncnorm(low, high), (np.array([low], float), np.array([high], float))
    assert _mean_between(*limits) == pytest.approx(truth.mean(), rel=1e-8)
    for cut in (-50, *truth.ppf([0.1, 0.9]), 50):
        assert _share_above(cut, *limits) == pytest.approx(truth.sf(cut), abs=1e-8)
