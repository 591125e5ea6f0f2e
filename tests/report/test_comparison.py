import pytest

from csatlab.audit.arithmetic import total
from csatlab.audit.checks import one_draw
from csatlab.audit.published import Printed
from csatlab.report.comparison import comparison_table


def test_an_excused_arithmetic_check_is_not_shown_as_our_result():
    printed = Printed("table1", "r", "c", "0.50")
    misread = Printed("table1", "r", "part", "0.90", "doubtful")
    checks = [one_draw(printed, [0.4, 0.5, 0.6], "twin"), total(printed, [misread])]
    table = comparison_table("table1", "", checks)
    assert list(table.frame["ours"]) == [0.5]
    assert list(table.layout["c"]) == ["0.50\n(0.50)"]


def test_a_twins_miss_is_marked_otherwise_than_a_contradiction():
    a, b, c = (Printed("table1", "r", name, "0.90") for name in "abc")
    part = Printed("table2", "r", "part", "0.50")
    checks = [one_draw(a, [0.4, 0.5], "twin"), total(b, [part]), one_draw(c, [0.8, 1.0])]
    table = comparison_table("table1", "", checks)
    assert list(table.layout.iloc[0]) == ["r", "0.90‡\n(0.45)", "0.90†\n(0.50)", "0.90\n(0.90)"]
    assert "‡ is unlike our synthetic data, which is no evidence of an error" in table.note


@pytest.mark.parametrize(
    ("basis", "shown"), [("twin", "0.50"), ("none", "0.50"), ("original", "0.90")]
)
def test_the_note_says_what_stands_beside_a_contradicted_number(basis, shown):
    printed, part = Printed("table1", "r", "c", "0.90"), Printed("table2", "r", "part", "0.50")
    checks = [one_draw(printed, [0.8, 1], basis), total(printed, [part])]
    table = comparison_table("table1", "", checks, implied="the sum")
    assert list(table.layout["c"]) == [f"0.90†\n({shown})"]
    assert ("stands the sum" in table.note) == (shown == "0.50")
