"""What runs again, and what does not."""

import pytest

from tests.pipeline.project import QUICK, Project

pytestmark = pytest.mark.pipeline
FINAL = {"audit", "report"}
ESTIMATORS = "src/csatlab/estimators"


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.snakemake(*QUICK)


@pytest.mark.parametrize(
    ("file", "old", "new", "rules"),
    [
        (f"{ESTIMATORS}/pls/algorithm.py", "The PLS iteration", "Reworded", set()),
        (
            f"{ESTIMATORS}/pls/bootstrap.py",
            "= 1000",
            "= 999",
            {"survey_pls", "ringle_twin", "ringle_survey", *FINAL},
        ),
        (
            f"{ESTIMATORS}/fimix/kernel.py",
            "= 512",
            "= 256",
            {"survey_fimix", "survey_expost", "survey_within", *FINAL}
            | {"hahn_example", "hahn_twin", "hahn_audit", "hahn_recovery"}
            | {"ringle_mixture", "ringle_experiment", "ringle_twin", "ringle_survey"}
            | {"simulation_cell", "simulation_exhibits"},
        ),
        ("src/csatlab/report/templates/report.css", "16px", "15px", {"report"}),
        ("config/surveys/ecsi_mobile.yaml", "4, 5]", "4]", {"survey_fimix", "report"}),
    ],
)
def test_an_edit_reruns_what_depends_on_it_and_nothing_else(built, file, old, new, rules):
    with built.edited(file, old, new):
        assert built.planned() == rules


def test_one_core_gives_the_same_tables_as_two(results, tmp_path):
    Project.copy(tmp_path).snakemake(*QUICK, cores=1)
    tables = [path.relative_to(results) for path in results.rglob("*.csv")]
    assert len(tables) > 40
    for table in tables:
        assert (tmp_path / "results/quick" / table).read_bytes() == (results / table).read_bytes()


def test_a_bad_config_gets_one_line(built):
    output = built.snakemake("--config", "sead=2", succeeds=False)
    assert "Error: config: unknown key 'sead'. Did you mean 'seed'?\n" in output
    assert "Traceback" not in output


def test_a_bad_survey_is_named_without_a_traceback(tmp_path):
    project = Project.copy(tmp_path)
    with project.edited("config/surveys/ecsi_mobile.yaml", "CUSCO", "CUSKO"):
        output = project.snakemake("results/surveys/ecsi_mobile/pls.section.json", succeeds=False)
    assert "no column for the indicator 'CUSKO'. Did you mean 'CUSCO'?" in output
    assert "Traceback" not in output
