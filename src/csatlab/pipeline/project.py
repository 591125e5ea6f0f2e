"""Where the Snakefile, its config and the bundled data are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parents[1]
"""Inside an installed wheel, or else the checkout's root."""
