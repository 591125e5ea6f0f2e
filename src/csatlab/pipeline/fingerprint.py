"""Fingerprints of the code behind a rule, since Snakemake does not look into imported modules."""

import ast
import hashlib
from functools import cache
from pathlib import Path

from csatlab.pipeline.project import PACKAGE


def fingerprint(script: str | Path, package: Path = PACKAGE) -> str:
    """Hash the syntax trees of a script and of all that it imports from the package.

    Comments, docstrings and layout do not count. Imports that only the type checker follows do
    not count either.
    """
    digest = hashlib.sha256()
    for path in [Path(script), *sorted(dependencies(Path(script), package))]:
        digest.update(_parsed(path.read_bytes())[0].encode())
    return digest.hexdigest()[:16]


def dependencies(script: Path, package: Path = PACKAGE) -> set[Path]:
    found: set[Path] = set()
    waiting = [script]
    while waiting:
        for name in _parsed(waiting.pop().read_bytes())[1]:
            top, *parts = name.split(".")
            place = package.joinpath(*parts)
            for path in (place.with_suffix(".py"), place / "__init__.py"):
                if top == package.name and path not in found and path.is_file():
                    found.add(path)
                    waiting.append(path)
    return found


@cache
def _parsed(source: bytes) -> tuple[str, tuple[str, ...]]:
    """The code in a normal form, and every dotted name that it might import as a module."""
    tree = _Essentials().visit(ast.parse(source))
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return ast.dump(tree), tuple(names)


class _Essentials(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.Expr | None:
        return None if isinstance(node.value, ast.Constant) else node

    def visit_If(self, node: ast.If) -> ast.AST | None:
        for_types = isinstance(node.test, ast.Name) and node.test.id == "TYPE_CHECKING"
        return None if for_types else self.generic_visit(node)
