"""A copy of the project that a test may run and edit."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.surveys import ROOT

PYTHON = Path(sys.executable).relative_to(sys.prefix)
QUICK = ("--configfile", "config/quick.yaml")


@dataclass
class Project:
    path: Path

    @classmethod
    def copy(cls, path):
        for name in ("src", "config", "profiles", "workflow", "resources"):
            shutil.copytree(ROOT / name, path / name)
        for name in ("Snakefile", "environment.yml"):
            shutil.copy(ROOT / name, path)
        (path / "its python").symlink_to(sys.prefix)
        return cls(path)

    def snakemake(self, *arguments, cores=2, succeeds=True):
        result = subprocess.run(
            [
                self.path / "its python" / PYTHON,
                "-m",
                "snakemake",
                "--cores",
                str(cores),
                *arguments,
            ],
            cwd=self.path,
            env={**os.environ, "PYTHONPATH": str(self.path / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (result.returncode == 0) == succeeds, result.stdout[-4000:]
        return result.stdout

    def planned(self, *arguments):
        """The rules that a quick run would execute now."""
        output = self.snakemake("--dry-run", *QUICK, *arguments)
        return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE)) - {"all"}

    @contextmanager
    def edited(self, name, old, new):
        path = self.path / name
        text, stat = path.read_text(encoding="utf-8"), path.stat()
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")
        try:
            yield
        finally:
            path.write_text(text, encoding="utf-8")
            os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))
