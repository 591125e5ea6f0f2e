import pytest

from tests.pipeline.project import KILLED, Project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The quick pipeline from an installed wheel, in paths with spaces: killed, then resumed."""
    project = Project.from_wheel(tmp_path_factory.mktemp("a project"))
    replicate = ["replicate", "--quick", "--cores", "2", "--out", project.path.name]
    project.kill_while_writing("results/quick/simulation/tables/*.csv", *replicate, *KILLED)
    project.csatlab(*replicate, "--resume")
    return project


@pytest.fixture(scope="session")
def results(built):
    return built.path / "results/quick"
