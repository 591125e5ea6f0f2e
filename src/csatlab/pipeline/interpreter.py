"""Let Snakemake start scripts from an environment in any folder."""

import os
import shlex
import sys
from pathlib import Path


def make_interpreter_callable() -> None:
    """Snakemake puts `sys.executable` in a shell command unquoted, which a space in it breaks."""
    interpreter = Path(sys.executable)
    if shlex.quote(sys.executable) != sys.executable:
        os.environ["PATH"] = f"{interpreter.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = interpreter.name
