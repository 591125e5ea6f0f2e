"""What the report records of the run that made it."""

import json
import platform
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from importlib.metadata import distribution, version

import yaml

from csatlab.pipeline.project import PROJECT

LIBRARIES = ("numpy", "scipy", "pandas", "numba", "matplotlib")
"""Those that results depend on."""


def describe_run(config: Mapping[str, object], seed: int) -> dict[str, str]:
    packages = ("csatlab", *LIBRARIES, "snakemake")
    versions = [f"Python {platform.python_version()}", *(f"{p} {version(p)}" for p in packages)]
    settings = yaml.safe_dump(
        dict(config), sort_keys=False, default_flow_style=None, allow_unicode=True
    )
    return {
        "Commit": commit(),
        "Seed": str(seed),
        "Software": ", ".join(versions),
        "Config": settings.strip(),
    }


def commit() -> str:
    """Of the checkout, or of the git URL that the package was installed from."""
    if (PROJECT / ".git").exists():
        command = [
            "git",
            "describe",
            "--always",
            "--abbrev=40",
            "--exclude=*",
            "--dirty= with uncommitted changes",
        ]
        with suppress(OSError, subprocess.CalledProcessError):
            return subprocess.check_output(
                command, cwd=PROJECT, text=True, stderr=subprocess.DEVNULL
            ).strip()
    origin = json.loads(distribution("csatlab").read_text("direct_url.json") or "{}")
    return origin.get("vcs_info", {}).get("commit_id", "not known: this is no git checkout")
