"""Mutation testing of the code that verdicts trust: python benchmarks/mutation.py [WORKERS [FILE...]]

Each mutant changes one operator, comparison, constant or condition, in memory. It runs in a forked process against
the tests that cover its line, quickest first. Text is not mutated. mutmut does not suit this layout: it needs
folders to be named as they are imported, and it leaves out the lambdas at module level that hypotheses are made of.
`mutation_survivors.txt` explains the survivors; any other survivor is printed, and makes the exit code 1.
"""

import ast
import copy
import importlib.machinery
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import coverage
import pytest

ROOT = Path(__file__).parents[1]
MUTATED = {
    "reference": "tests/reference",
    "invariants": "tests/invariants",
    "tcdcheck/storage": "tests/invariants",
    "tcdcheck/oracle/legality": "tests/oracle/legality",
}
TESTS = [*dict.fromkeys(MUTATED.values()), "tests/oracle/auditing/test_audit.py", "tests/oracle/auditing/test_watch.py"]
OPTIONS = [
    "-q",
    "-p",
    "no:cacheprovider",
    "-p",
    "no:xdist",
    "-p",
    "no:tcdcheck",
    "-k",
    "not memory and not classic_run",
]
SWAPS = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.Div: ast.Mult, ast.FloorDiv: ast.Mult, ast.Mod: ast.Mult,
    ast.BitAnd: ast.BitOr, ast.And: ast.Or, ast.Or: ast.And, ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE,
    ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}  # fmt: skip
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any"}


def changes(node: ast.AST) -> Iterator[dict]:
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign) and type(node.op) in SWAPS:
        yield {"op": SWAPS[type(node.op)]()}
    elif isinstance(node, ast.Compare):
        yield from ({"ops": [*node.ops[:j], SWAPS[type(op)](), *node.ops[j + 1 :]]} for j, op in enumerate(node.ops))
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        yield {"operand": ast.UnaryOp(ast.Not(), node.operand)}
    elif isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        yield {"value": not node.value if isinstance(node.value, bool) else node.value + 1}
    elif isinstance(node, ast.Name) and node.id in NAMES:
        yield {"id": NAMES[node.id]}


def sites(node: ast.AST) -> Iterator[ast.AST]:
    """All nodes, but for messages, decorators and limits, whose names are in capitals."""
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Assign) and ast.unparse(node).startswith("MAX_")):
        return
    yield node
    for child in ast.iter_child_nodes(node):
        if child not in [
            *getattr(node, "decorator_list", ()),
            *(node.keywords if isinstance(node, ast.ClassDef) else ()),
        ]:
            yield from sites(child)


def mutants(path: Path) -> Iterator[tuple[str, int, ast.Module]]:
    tree = ast.parse(path.read_text())
    lines = path.read_text().splitlines()
    for index, node in enumerate(sites(tree)):
        for change in changes(node):
            twin = copy.deepcopy(tree)
            vars(changed := list(sites(twin))[index]).update(change)
            place = f"{path.relative_to(ROOT)}: {lines[node.lineno - 1].strip()[:60]} @{node.col_offset}"
            name = f"{place} -> {ast.unparse(changed)[:50]}"
            yield name.strip(), node.lineno, ast.fix_missing_locations(twin)


def run_mutant(path: Path, tree: ast.Module, tests: list[str]) -> None:
    original = importlib.machinery.SourceFileLoader.get_code
    importlib.machinery.SourceFileLoader.get_code = lambda loader, name: (
        compile(tree, str(path), "exec") if Path(loader.path).resolve() == path else original(loader, name)
    )
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    signal.alarm(40)
    import hypothesis

    hypothesis.settings.register_profile("default", phases=[hypothesis.Phase.generate])  # failures need no shrinking
    os._exit(pytest.main(["-x", "--tb=no", "--assert=plain", "-p", "no:cov", *OPTIONS, *tests]))


def covering_tests(folder: str):
    """The coverage data with a context for each test, and the tests by their duration."""
    report, measured = (
        Path(folder, "times.xml"),
        [*(f"--cov={ROOT / name}" for name in MUTATED), "--cov-context=test", "--cov-report="],
    )
    command = [sys.executable, "-m", "pytest", *OPTIONS, *measured, f"--junitxml={report}", *TESTS]
    subprocess.run(command, env=os.environ | {"COVERAGE_FILE": f"{folder}/data"}, check=True)
    cases = sorted(ElementTree.parse(report).iter("testcase"), key=lambda case: float(case.get("time")))
    (data := coverage.CoverageData(f"{folder}/data")).read()
    return data, [f"{case.get('classname').replace('.', '/')}.py::{case.get('name')}" for case in cases]


def main(workers: int, files: list[Path]) -> int:
    import scipy.sparse.csgraph
    import scipy.spatial.distance
    import scipy.stats  # noqa: F401  (loaded once, for all the forks)

    running, survivors, total = {}, [], 0

    def reap() -> None:
        pid, status = os.wait()
        name = running.pop(pid)
        if status == 0:
            survivors.append(name)
            if name not in explained:
                print(name, flush=True)

    explained = set((ROOT / "benchmarks" / "mutation_survivors.txt").read_text().splitlines())
    with tempfile.TemporaryDirectory() as folder:
        data, by_duration = covering_tests(folder)
        for path in files:
            contexts = data.contexts_by_lineno(str(path))
            for name, line, tree in mutants(path):
                covering = {context.rpartition("|")[0] for context in contexts.get(line, [""])}
                own = next(
                    tests for name, tests in MUTATED.items() if path.is_relative_to(ROOT / name)
                )  # for a line that runs on import
                tests = [test for test in by_duration if test in covering or ("" in covering and test.startswith(own))]
                while len(running) >= workers:
                    reap()
                if (pid := os.fork()) == 0:
                    run_mutant(path, tree, list(dict.fromkeys(test.partition("[")[0] for test in tests)))
                running[pid], total = name, total + 1
        while running:
            reap()
    unexplained = set(survivors) - explained
    print(f"{total - len(survivors)} of {total} mutants killed; {len(unexplained)} survivors are not explained")
    return bool(unexplained)


if __name__ == "__main__":
    os.chdir(ROOT)
    every = sorted(path for name in MUTATED for path in (ROOT / name).rglob("*.py"))
    sys.exit(
        main(int(sys.argv[1]) if sys.argv[1:] else os.cpu_count(), [ROOT / name for name in sys.argv[2:]] or every)
    )
