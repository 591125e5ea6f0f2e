"""The inner loops' arithmetic, as a share of what BLAS reaches on one core in a matrix product."""

import numpy as np

import csatlab as cl
from benchmarks import scaling
from benchmarks.size import sized
from benchmarks.timing import timed
from csatlab.estimators.fimix.kernel import expectation as fimix_step
from csatlab.estimators.response_styles.kernel import expectation as styles_step
from tests.surveys import bundled, ordinal_data

ROWS = sized(20_000, 300)
EXPONENTIAL = 30
"""The operations in `exp_of_negative`. A fused multiply-add counts as two throughout."""
Work = tuple[scaling.Step, float, type]
"""A step, the operations that it needs, and the precision of most of them."""


def limit(kind: type) -> float:
    size = sized(1000, 100)
    matrix, other = np.ones((2, size, size), dtype=kind)
    return 2 * size**3 / timed(lambda: matrix @ other, 9)[0]


def bootstrap(rows: int | None) -> Work:
    """The whole call. Counted are the cross-products, and those with the weights in each step."""
    data, model = bundled("ecsi_mobile")
    if rows:
        data = data.sample(rows, replace=True, random_state=1, ignore_index=True)
    pls = cl.fit_pls(data, model)
    items = len(pls.model.items)
    operations = 500 * (pls.n * items * (items + 1) + pls.iterations * 2 * items**2)
    return lambda: cl.bootstrap_pls(pls, 500, seed=1), operations, np.float32


def fimix() -> Work:
    """For a respondent: the residuals and the density in three segments, and the moments in two."""
    data, text = bundled("corporate_reputation")
    fit = cl.fit_fimix(cl.fit_pls(data, text), 3, seed=1, starts=3)
    model = fit._model.with_rows(np.arange(ROWS) % fit._model.n)
    layout = model.layout
    moments = len({(tile[0], other) for tile in layout.tiles.tolist() for other in tile[1:]})
    each = 2 * len(layout.sources) + 3 * len(layout.targets) + EXPONENTIAL + 4
    operations = ROWS * (3 * each + 2 * 2 * moments)
    return lambda: fimix_step.expect(model.z_in_lanes, layout, fit._theta), operations, float


def response_styles() -> Work:
    """For two answers in a component: one product and one sum, each with an entry of a table."""
    model = cl.fit_response_styles(ordinal_data(1, ROWS)[0], 4, 4, seed=1, max_iterations=1)._model
    codes, theta = model.answers.codes, model.start(np.arange(ROWS) % 16).parameters
    unwanted = np.empty((0, 0))
    operations = 2 * 16 * (model.layout.coupled.size or codes.size)
    return lambda: styles_step.expect(codes, model.layout, theta, unwanted), operations, float


def run() -> bool:
    limits = {kind: limit(kind) for kind in (float, np.float32)}
    print(f"  BLAS: {limits[float] / 1e9:.0f} GFLOPS, {limits[np.float32] / 1e9:.0f} in single")
    works = {
        "PLS bootstrap, ecsi_mobile": bootstrap(None),
        f"The same on {ROWS:,} rows": bootstrap(ROWS),
        "FIMIX-PLS E-step": fimix(),
        "Response styles E-step": response_styles(),
    }
    for name, (step, operations, kind) in works.items():
        step()
        rate = operations / timed(step, 9)[0]
        print(f"  {name}: {rate / 1e9:.1f} GFLOPS, {rate / limits[kind]:.0%}", flush=True)
    return True
