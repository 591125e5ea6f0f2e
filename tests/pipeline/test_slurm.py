"""The quick pipeline through a real Slurm: pytest -m slurm.

It needs root, Debian's slurm-wlm, munge and iproute2, and pip install -e ".[slurm]".
"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.pipeline.project import QUICK, Project

pytestmark = pytest.mark.slurm


def test_slurm_gives_the_tables_of_a_local_run(results, tmp_path):
    project = Project.checkout(tmp_path)
    command = shlex.split("timeout -k 10 1500 unshare -m -n -u -p --kill-child --mount-proc")
    command += [Path(__file__).with_name("slurm.sh"), "env", f"PYTHONPATH={project.site}"]
    command += [sys.executable, "-m", "snakemake", "--profile", "profiles/slurm", *QUICK]
    command += ["--slurm-status-command", "squeue", "--seconds-between-status-checks", "3"]
    command += ["--slurm-init-seconds-before-status-checks", "3"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-4000:]
    submitted = int(re.search(r"Slurm completed (\d+)", run.stdout)[1])
    assert 0 < submitted < len(list(results.rglob("*.log"))), "no jobs were grouped"
    tables = [path.relative_to(results) for path in results.rglob("*.csv")]
    assert len(tables) > 100
    for table in tables:
        assert (tmp_path / "results/quick" / table).read_bytes() == (results / table).read_bytes()
