"""Getting BLAS up to speed."""

import numpy as np


def warm_up() -> None:
    """A millisecond's product that fills the buffer in which OpenBLAS lays out a matrix.

    Until one has, smaller products run at as little as a third of their speed on the first Zen
    processors. Threads that multiply at the same time have a buffer each.
    """
    np.matmul(np.ones((8, 400)), np.ones((400, 400)))


warm_up()
