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
    assert list(table.layout["c"]) == ["0.50", "0.500", "0.395 to 0.605"]
