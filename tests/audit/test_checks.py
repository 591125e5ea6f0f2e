from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from csatlab import InputError
from csatlab.audit.checks import derived, draw_range, needs_data, one_draw
from csatlab.audit.published import COLUMNS, Printed, read_published
from csatlab.audit.table import audit_table, read_audit, write_audit

DRAWS = np.linspace(0.72, 0.74, 50)


def printed(text, relation="", column="c"):
    return Printed("table1", "r", column, text, relation)


@pytest.mark.parametrize(
    ("text", "relation", "verdict"),
    [
        ("0.7", "", "reproduced"),
        ("0.70", "", "differs"),
        ("0.740", "", "reproduced"),
        ("0.741", "", "differs"),
        ("1", "", "reproduced"),
        ("1", "exact", "differs"),
        ("0.5", "above", "reproduced"),
        ("0.75", "above", "differs"),
    ],
)
def test_band_allows_for_the_digits_that_were_printed(text, relation, verdict):
    assert one_draw(printed(text, relation), DRAWS).verdict == verdict


def test_a_twin_is_never_called_reproduced():
    verdicts = [one_draw(printed(text), DRAWS, "twin").verdict for text in ("0.73", "0.9")]
    assert verdicts == ["plausible", "implausible"]


def test_failed_draws_are_reported_and_cannot_produce_a_verdict_alone():
    assert "2 that failed" in one_draw(printed("1"), [1, 1, np.nan, np.nan]).note
    assert one_draw(printed("1"), [np.nan]).verdict == "needs-data"


def test_a_number_that_only_a_stray_draw_reaches_is_called_marginal():
    check = one_draw(printed("0.93"), [*np.zeros(300), 0.97])
    assert (check.verdict, check.marginal) == ("reproduced", True)
    assert "reached by only 1" in check.note
    assert not one_draw(printed("0.73"), DRAWS).marginal


def test_band_covers_the_central_99_percent_with_the_stated_confidence():
    draws = np.sort(np.random.default_rng(0).random((1000, 5000)))
    low, high = np.array([draw_range(row) for row in draws]).T
    assert 0.96 < (low < 0.005).mean() < 0.999
    assert 0.96 < (high > 0.995).mean() < 0.999


@given(st.lists(st.integers(10, 99), min_size=3, max_size=3))
def test_derived_band_is_the_range_over_every_corner_of_the_rounding(digits):
    def formula(a, b, c):
        return a / b - c**2

    inputs = [printed(f"0.{d}") for d in digits]
    corners = [formula(*x) for x in product(*[(p.value - 0.005, p.value + 0.005) for p in inputs])]
    check = derived(printed("1.000"), formula, inputs, "label")
    assert (check.low, check.high) == pytest.approx((min(corners) - 5e-4, max(corners) + 5e-4))
    assert check.verdict == ("consistent" if check.low <= 1 <= check.high else "inconsistent")


def test_table_keeps_printed_digits_and_gives_reasons_only_for_misses(tmp_path):
    numbers = [printed("0.730", column="a"), printed("0.90", column="b"), printed("5", column="c")]
    checks = [one_draw(n, DRAWS, reason="Because.") for n in numbers[:2]]
    checks.append(needs_data(numbers[2], "Private."))
    write_audit(audit_table("s", {n.key: n for n in numbers}, checks), tmp_path / "audit.csv")
    table = read_audit(tmp_path / "audit.csv")
    assert list(table["published"]) == ["0.730", "0.90", "5"]
    assert list(table["verdict"]) == ["reproduced", "differs", "needs-data"]
    assert list(table["note"].str.contains("Because")) == [False, True, False]


def test_no_printed_number_goes_unchecked():
    with pytest.raises(InputError, match="has no check"):
        audit_table("s", {printed("1").key: printed("1")}, [])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("t,r,c,one,,,", "line 2"),
        ("t,r,c,1,below,,", "line 2"),
        ("t,r,c,1,,,\nt,r,c,2,,,", "twice"),
        ("t,r,c,1,,t|r|d,", "names no row"),
    ],
)
def test_a_bad_transcription_is_located(tmp_path, lines, message):
    (tmp_path / "paper.csv").write_text(f"{','.join(COLUMNS)}\n{lines}\n")
    with pytest.raises(InputError, match=message):
        read_published(tmp_path / "paper.csv")
