import pytest

from tests.pipeline.project import QUICK, Project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The quick pipeline, run once, with spaces in the paths of the project and of Python."""
    project = Project.copy(tmp_path_factory.mktemp("a project"))
    project.snakemake(*QUICK)
    return project


@pytest.fixture(scope="session")
def results(built):
    return built.path / "results/quick"
