"""What the report records of the run that made it."""

import platform
from collections.abc import Mapping
from importlib.metadata import version

import yaml

_PACKAGES = ("csatlab", "numpy", "scipy", "pandas", "numba", "statsmodels", "snakemake")


def describe_run(config: Mapping[str, object]) -> dict[str, str]:
    versions = [f"Python {platform.python_version()}", *(f"{p} {version(p)}" for p in _PACKAGES)]
    settings = yaml.safe_dump(dict(config), sort_keys=False, default_flow_style=None)
    return {"Software": ", ".join(versions), "Config": settings.strip()}
