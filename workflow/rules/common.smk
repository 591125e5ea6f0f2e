import sys
from pathlib import Path

from csatlab.errors import InputError
from csatlab.pipeline.config import load_config, survey_name
from csatlab.pipeline.fingerprint import PACKAGE, fingerprint

try:
    CONFIG = load_config(config)
    SURVEYS = CONFIG.read_surveys()
except InputError as error:
    sys.exit(f"Error: {error}")

RESULTS = CONFIG.results
LOGS = f"{RESULTS}/logs"
ENVIRONMENT = str(Path(workflow.basedir) / "environment.yml")
SURVEY_FILES = {survey_name(file): file for file in CONFIG.surveys}
SEGMENT_KEYS = "segments criterion starts intercept nonnegative variance_ratio min_share".split()
BATCH = 100


wildcard_constraints:
    first=r"\d+",
    last=r"\d+",
    survey=r"[a-z0-9_-]+",


def code(script):
    """A parameter that changes when the script, or any code that it imports, does."""
    return fingerprint(Path(workflow.basedir) / "workflow" / "scripts" / script)


def batches(pattern, count):
    """The files of replicates 1 to `count`. A larger count keeps every full batch."""
    return [
        str(pattern).format(first=first, last=min(first + BATCH - 1, count))
        for first in range(1, count + 1, BATCH)
    ]


def exhibits(folder, tables="", figures="", data=""):
    """The files of a section's exhibits, whose names are separated by spaces."""
    kinds = [
        ("tables", tables, ["csv", "tex"]),
        ("figures", figures, ["png", "pdf"]),
        ("tables", data, ["csv"]),
    ]
    return [
        f"{RESULTS}/{folder}/{kind}/{name}.{ending}"
        for kind, names, endings in kinds
        for name in names.split()
        for ending in endings
    ]


def survey_settings(*left_out):
    """A survey's settings, without those path model keys that a rule has no use for."""
    unused = {"path_model": set(left_out)}
    return lambda wildcards: SURVEYS[wildcards.survey].model_dump(exclude=unused)


def survey_outputs(pls, fimix):
    """The outputs of the analyses that each survey file asks for."""
    return [
        file
        for name, spec in SURVEYS.items()
        if spec.path_model
        for outputs in ([pls, fimix] if spec.path_model.segments else [pls])
        for file in expand(outputs, survey=name)
    ]
