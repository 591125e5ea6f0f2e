"""Run the benchmarks on one thread, and print a Markdown table."""

import argparse
import os
import sys
from importlib import import_module

NAMES = ("dirichlet", "response_styles", "gme")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(NAMES)}")
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"there is no benchmark {unknown.pop()!r}")
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):  # read when NumPy is first imported
        os.environ[f"{library}_NUM_THREADS"] = "1"
    print("| Work; peer | Ours | Peer | Ratio | Target | Quality | Met |\n" + "|---" * 7 + "|")
    met = True
    for name in names:
        for row in import_module(f"benchmarks.{name}").compare():
            target = f"{'≤' if row.ceiling else '≥'} {row.target:g}"
            cells = [row.work, f"{row.ours:.3g}", f"{row.peer:.3g}", f"{row.ratio:,.1f}", target]
            print(
                f"| {' | '.join(cells)} | {row.quality} | {'yes' if row.met else 'no'} |",
                flush=True,
            )
            met &= row.met
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
