import numpy as np
import pytest

from csatlab.estimators.path_model import parse_model
from csatlab.plots.layout import place
from tests.surveys import bundled

FAN = "; ".join([f"X{i} =~ x{i}; Y ~ X{i}" for i in range(9)]) + "; Y =~ y; Z =~ z; Z ~ Y"


@pytest.mark.parametrize(
    "text", [bundled("ecsi_mobile")[1], bundled("corporate_reputation")[1], FAN]
)
def test_arrows_point_right_and_pass_through_no_box(text):
    model = parse_model(text)
    centres = place(model)
    half_box = [0.525, 0.26]
    overlapping = (np.abs(centres[:, None] - centres) < np.multiply(2, half_box)).all(axis=2)
    assert overlapping.sum() == len(centres)
    for a, b in zip(*model.cells(model.paths), strict=True):
        assert centres[a, 0] < centres[b, 0]
        line, others = np.linspace(centres[a], centres[b], 200), np.delete(centres, [a, b], axis=0)
        assert not (np.abs(line[:, None] - others) < half_box).all(axis=2).any()
