import csatlab as cl
from tests.surveys import bundled


def test_the_criteria_have_no_empty_panel():
    pls = cl.fit_pls(*bundled("ecsi_mobile"))
    figure = cl.select_fimix(pls, [1, 2], seed=1).plot("criteria")
    assert [axes.get_title("left") for axes in figure.axes if axes.lines][-1] == "Entropy"
    assert all(axes.lines for axes in figure.axes)
