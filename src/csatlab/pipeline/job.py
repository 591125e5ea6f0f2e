"""What every workflow script does around its work."""

import gc
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from csatlab.errors import InputError


@contextmanager
def logged(job: Any) -> Iterator[None]:
    """Send output to the rule's log. Bad input ends the job with its message and no traceback."""
    with Path(job.log[0]).open("w", encoding="utf-8") as log:
        try:
            with redirect_stdout(log), redirect_stderr(log):
                yield
        except InputError as error:
            where = f"{job.params.source}: " if hasattr(job.params, "source") else ""
            print(f"Error: {where}{error}", file=log)
            sys.exit(f"Error: {where}{error}")
        except Exception:
            traceback.print_exc(file=log)
            raise
    gc.freeze()  # the job is over: spare it a last collection of every imported object


def batch_numbers(job: Any) -> range:
    """The replicates of a batch file, whose name gives the first and the last."""
    return range(int(job.wildcards.first), int(job.wildcards.last) + 1)
