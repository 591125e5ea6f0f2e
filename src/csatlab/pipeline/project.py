"""Where the Snakefile, its config and the bundled data are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
PROJECT = _PACKAGE / "project" if (_PACKAGE / "project").is_dir() else _PACKAGE.parents[1]
"""Inside an installed wheel, or else the checkout's root."""
