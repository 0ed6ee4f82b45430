"""How many small faults in the solver do the tests miss?

    python -m tests.benchmarks.mutations [--count N] [--seed S] [FILE ...]

Each fault is one change to a copy of the source: a comparison or an operator swapped, an `abs` or a `not` dropped, or
a condition made false. A fault survives if the tests of `solvers` still pass. Survivors are printed, to be read.
"""

import argparse
import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
DECIDING = [
    "solvers/loop.py",
    "solvers/checks.py",
    "solvers/record.py",
    "solvers/stopping.py",
    "solvers/outcome.py",
    "solvers/directions/restarts.py",
    "solvers/searches/conditions.py",
    "solvers/searches/bracketing.py",
    "solvers/searches/functions.py",
    "solvers/searches/probe.py",
    "solvers/rules/papers.py",
    "solvers/rules/secant.py",
    "solvers/rules/products.py",
]
QUICKEST_FIRST = ["decisions", "rules", "loop", "restarts", "search_functions", "searches", "published_counts"]
SWAPS = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.And: ast.Or,
    ast.Or: ast.And,
}


def faulty_forms(node):
    """Pairs of an expression and what to put in its place."""
    match node:
        case ast.Compare(left, [op, *rest], comparators) if type(op) in SWAPS:
            yield node, ast.Compare(left, [SWAPS[type(op)](), *rest], comparators)
        case ast.BinOp(left, op, right) if type(op) in SWAPS:
            yield node, ast.BinOp(left, SWAPS[type(op)](), right)
        case ast.BoolOp(op, values):
            yield node, ast.BoolOp(SWAPS[type(op)](), values)
        case ast.Call(ast.Name("abs"), [inner]) | ast.UnaryOp(ast.Not() | ast.USub(), inner):
            yield node, inner
        case ast.If(test):
            yield test, ast.Constant(False)


def faults(name):
    source = (ROOT / name).read_bytes()
    starts = [0, *(place + 1 for place, byte in enumerate(source) if byte == ord("\n"))]
    tree = ast.parse(source)
    in_text = {id(part) for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for part in ast.walk(node)}
    for old, new in (pair for node in ast.walk(tree) if id(node) not in in_text for pair in faulty_forms(node)):
        begin, end = starts[old.lineno - 1] + old.col_offset, starts[old.end_lineno - 1] + old.end_col_offset
        told = f"{name}:{old.lineno}: {ast.unparse(old)}  ->  {ast.unparse(new)}"
        yield name, told, source[:begin] + f"({ast.unparse(new)})".encode() + source[end:]


def passes(folder):
    first = [f"tests/solvers/test_{name}.py" for name in QUICKEST_FIRST]
    rest = sorted({path.relative_to(folder).as_posix() for path in folder.glob("tests/solvers/test_*.py")} - {*first})
    command = [sys.executable, "-m", "pytest", "-xq", "-p", "no:cacheprovider", "-p", "no:xdist"]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    try:
        return all(
            subprocess.run([*command, *files], cwd=folder, env=environment, capture_output=True, timeout=600).returncode
            == 0
            for files in (first[:4], first[4:], rest)
        )
    except subprocess.TimeoutExpired:
        return False


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", default=DECIDING)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    every = [fault for name in options.files for fault in faults(name)]
    chosen = random.Random(options.seed).sample(every, min(options.count, len(every)))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(ROOT, Path(scratch, "copy"), ignore=shutil.ignore_patterns(".*")))
        assert passes(folder), "The tests fail with no fault at all."
        survivors = 0
        for name, told, source in chosen:
            original = (folder / name).read_bytes()
            (folder / name).write_bytes(source)
            if passes(folder):
                survivors += 1
                print(told, flush=True)
            (folder / name).write_bytes(original)
    print(f"{survivors} of {len(chosen)} faults survived, of {len(every)} possible.")


if __name__ == "__main__":
    main()
