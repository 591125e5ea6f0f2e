"""The files around the code stay in step with it."""

import re
import subprocess
import sys
import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import csatlab as cl
from tests.surveys import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_conda_environment_asks_for_the_same_versions():
    *conda, pip, pip_section = yaml.safe_load((ROOT / "environment.yml").read_text())[
        "dependencies"
    ]
    wanted = [f"{r.name}{r.specifier}" for r in map(Requirement, PROJECT["dependencies"])]
    assert [name.replace("-base", "") for name in conda] == [
        f"python{PROJECT['requires-python']}",
        *wanted,
    ]
    assert (pip, pip_section) == ("pip", {"pip": ["-e ."]})


def test_constraints_pin_every_dependency_and_hold_no_address():
    lines = (ROOT / "constraints.txt").read_text().splitlines()[1:]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(name): pin for name, pin in (line.split("==") for line in lines)}
    for wanted in map(
        Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    ):
        assert pins[wanted.name] in wanted.specifier


def test_version_is_the_same_everywhere():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert cl.__version__ == PROJECT["version"] == citation["version"]


def test_import_is_light():
    code = "import sys, csatlab; print({'numpy', 'pandas', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_examples_in_the_docs_run_and_cover_the_interface(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    for name in ("README.md", "docs/python.md"):
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL)
        exec("\n".join(blocks), {})
        assert "FIMIX-PLS" in capsys.readouterr().out
    assert [name for name in cl.__all__ if f"cl.{name}" not in "".join(blocks)] == []
