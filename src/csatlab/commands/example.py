"""csatlab example: a survey and its survey file, ready to run."""

import shutil
from pathlib import Path

from csatlab.errors import InputError
from csatlab.pipeline.project import PROJECT

_FILES = ("example/survey.yaml", "surveys/corporate_reputation.csv", "surveys/GPL-3.txt")


def example(out: Path) -> Path:
    """Returns the survey file."""
    sources = [PROJECT / "resources" / name for name in _FILES]
    for source in sources:
        if (target := out / source.name).exists() and target.read_bytes() != source.read_bytes():
            raise InputError(
                f"{target} exists already. Move it, or choose another folder with --out."
            )
    out.mkdir(parents=True, exist_ok=True)
    for source in sources:
        shutil.copyfile(source, out / source.name)
    return out / sources[0].name
