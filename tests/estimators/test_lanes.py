import numpy as np
import pytest

from csatlab.estimators.lanes import dot


@pytest.mark.parametrize("size", [0, 1, 15, 16, 17, 500])
def test_the_dot_product_at_any_length_and_offset(size):
    a, b = np.random.default_rng(1).normal(size=(2, size + 3))
    assert dot(a[3:], b[1:]) == pytest.approx(a[3:] @ b[1:-2], abs=1e-12)
