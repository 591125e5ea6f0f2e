import numpy as np
import pytest
from scipy.stats import fisher_exact

from csatlab.audit.published import Printed
from csatlab.audit.replications import average, deviation, percentage, root_mean_square


def printed(value, relation="exact"):
    return Printed("table1", "row", "column", str(value), relation)


@pytest.mark.parametrize(("hits", "draws"), [(100, 100), (56, 100), (0, 20), (170, 200)])
def test_a_rates_band_is_where_fishers_test_accepts(hits, draws):
    def p(count):
        table = [[count, 100 - count], [hits, draws - hits]]
        return min(fisher_exact(table, side).pvalue for side in ("less", "greater"))

    accepted = [count for count in range(101) if p(count) >= 0.005]
    check = percentage(printed(50), [*(np.arange(draws) < hits), np.nan], 100)
    assert (check.low, check.high) == (accepted[0], accepted[-1])
    assert "1 that failed" in check.note


@pytest.mark.parametrize(
    ("rule", "statistic"),
    [
        (average, np.mean),
        (deviation, lambda x: np.std(x, ddof=1)),
        (root_mean_square, lambda x: np.sqrt(np.mean(x**2))),
    ],
)
def test_a_true_result_seldom_misses_and_a_wrong_one_mostly_does(rule, statistic):
    pairs = np.random.default_rng(1).normal(1, 1, (1000, 2, 100))
    missed = [
        np.mean([rule(printed(statistic(factor * a)), b, 100).missed for a, b in pairs])
        for factor in (1, 1.8)
    ]
    assert 0.002 < missed[0] < 0.03
    assert missed[1] > 0.95
