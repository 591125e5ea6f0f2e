import sys
from dataclasses import asdict
from pathlib import Path

from csatlab.errors import InputError
from csatlab.pipeline.batches import JOINT, batches, packs
from csatlab.pipeline.config import load_config, survey_name
from csatlab.pipeline.fingerprint import fingerprint
from csatlab.pipeline.interpreter import make_interpreter_callable
from csatlab.pipeline.project import PACKAGE
from csatlab.pipeline.provenance import commit
from csatlab.survey.spec import METHODS

make_interpreter_callable()
try:
    CONFIG = load_config(config, Path(workflow.basedir) / "config" / "config.yaml")
    SURVEYS = CONFIG.read_surveys()
except InputError as error:
    sys.exit(f"Error: {error}")

RESULTS = CONFIG.results
LOGS = f"{RESULTS}/logs"
ENVIRONMENT = str(Path(workflow.basedir) / "environment.yml")
SURVEY_FILES = {survey_name(file): file for file in CONFIG.surveys}
SEGMENT_KEYS = "segments criterion starts intercept nonnegative variance_ratio min_share"

# Replicates per job where they are slow or many; elsewhere 100. A job's imports take two seconds.
SLOW_BATCH, LARGE_BATCH = 25, 250

# For a cluster: megabytes, and minutes with room for a slow node and a first compilation.
LIGHT = {"mem_mb": 1000, "runtime": 5}
HEAVY = {"mem_mb": 2000, "runtime": 30}


wildcard_constraints:
    first=r"\d+",
    last=r"\d+",
    survey=r"[a-z0-9_-]+",


def code(script):
    """A parameter that changes when the script, or any code that it imports, does."""
    return fingerprint(Path(workflow.basedir) / "workflow" / "scripts" / script)


def packed_batches(source, count, cells, wanted):
    """The files of those packs of `cells` that hold any of the `wanted`."""
    pattern = source.output.rows
    used = [pack for pack in packs(pattern, cells) if set(pack.split(JOINT)) & set(wanted)]
    return batches(pattern, count, cells=used)


def cells_in_pack(cells):
    return lambda wildcards: [cells[name] for name in wildcards.cell.split(JOINT)]


def alnasser_rows(cells):
    wanted = [cell.name for cell in cells]
    return packed_batches(rules.alnasser_cell, ALNASSER.replications, ALNASSER_CELLS, wanted)


def evidence(study, twin, original):
    """The replicates that a study's audit rests on: those of the original data, if given."""
    if study.original:
        return batches(original.output.rows, study.original_runs.draws, SLOW_BATCH)
    return batches(twin.output.rows, study.twin.draws, SLOW_BATCH)


def exhibits(folder, tables="", figures="", data=""):
    """The files of a section's exhibits, whose names are separated by spaces."""
    kinds = [
        ("tables", tables, ["csv", "tex"]),
        ("figures", figures, ["png", "pdf"]),
        ("tables", data, ["csv"]),
    ]
    files = [
        f"{RESULTS}/{folder}/{kind}/{name}.{ending}"
        for kind, names, endings in kinds
        for name in names.split()
        for ending in endings
    ]
    shown = {f"{name}.csv" for name in tables.split()} | {f"{name}.png" for name in figures.split()}
    return [report(file, category=folder) if Path(file).name in shown else file for file in files]


def segment_exhibits(prefix):
    kinds = {
        "tables": "selection picks sizes search paths segments membership_counts certainty",
        "figures": "criteria paths memberships",
        "data": "memberships all_paths all_segments starts",
    }
    names = {kind: " ".join(f"{prefix}_{name}" for name in kinds[kind].split()) for kind in kinds}
    return exhibits("surveys/{survey}", **names)


def survey_settings(keys):
    """A survey's settings, with only those keys of its path model that a rule uses."""

    def settings(wildcards):
        values = method_settings("path_model")(wildcards)
        used = f"syntax scheme missing {keys}".split()
        return {**values, "path_model": {key: values["path_model"][key] for key in used}}

    return settings


def method_settings(method):
    """A survey's settings without those of the other methods."""
    return lambda wildcards: SURVEYS[wildcards.survey].model_dump(exclude={*METHODS} - {method})


def reading_settings(wildcards):
    return SURVEYS[wildcards.survey].model_dump(exclude={*METHODS})


def survey_outputs():
    """The outputs of the analyses that each survey file asks for."""
    return [
        file
        for name, spec in SURVEYS.items()
        for analysis in spec.analyses
        for file in expand(getattr(rules, f"survey_{analysis}").output, survey=name)
    ]
