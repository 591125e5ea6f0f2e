import pytest
from hypothesis import settings

import csatlab as cl
from tests.surveys import bundled

pytest.register_assert_rewrite("tests.browser", "tests.pipeline.project")
settings.register_profile(
    "csatlab", derandomize=True, deadline=None, max_examples=25, database=None
)
settings.load_profile("csatlab")


@pytest.fixture(scope="session")
def ecsi():
    return cl.fit_pls(*bundled("ecsi_mobile"))


@pytest.fixture(scope="session")
def reputation():
    return cl.fit_pls(*bundled("corporate_reputation"))
