"""Runs the examples of the README and the docs, each page in a folder of its own.

In a `console` block, every line of output shown must appear, in order; "..." stands for any text. A command is
expected to exit with 0 unless it ends in "# exits N". A block whose first line is "# file: NAME" is saved as NAME.
`sh` blocks are not run: they install the project or take minutes.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import needs
import pytest

PAGES = [needs.ROOT / "README.md", needs.ROOT / "CONTRIBUTING.md", *sorted((needs.ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
RUNNABLE = [page for page in PAGES if {"python", "console"} & {kind for kind, _ in BLOCK.findall(page.read_text())}]


def shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        command, shell=True, cwd=folder, env=os.environ | {"PATH": path}, text=True, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, timeout=400,
    )  # fmt: skip


def check_console(text, folder):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        if (program := command.split()[0]) in ("cc", "node"):
            needs.program(program)
        if "'node " in command:
            needs.program("node")
        if "--library" in command:
            needs.module(command.partition("--library ")[2].split()[0])
        result = shell(command, folder)
        assert result.returncode == int((re.search(r"# exits (\d)$", command) or "00")[1]), (command, result.stdout)
        lines = (" ".join(line.split()) for line in result.stdout.splitlines())
        for expected in filter(str.strip, shown.splitlines()):
            pattern = ".*".join(map(re.escape, " ".join(expected.split()).split("...")))
            assert any(re.fullmatch(pattern, line) for line in lines), (command, expected, result.stdout)


QUICK = [
    page
    for page in RUNNABLE
    if page.name not in ("README.md", "checking.md", "tutorial.md", "survival-rules.md", "protocol.md", "libraries.md")
]


@pytest.mark.parametrize("page", needs.quick_for(QUICK, RUNNABLE), ids=lambda page: page.name)
def test_examples(page, tmp_path):
    (tmp_path / "examples").symlink_to(needs.ROOT / "examples")
    for library in re.findall(r"^(?:from|import) (pymoo|deap|optuna|torch|jax)\b", page.read_text(), re.MULTILINE):
        needs.module(library)
    for kind, text in BLOCK.findall(page.read_text()):
        if name := re.match(r"(?:#|//) file: (\S+)", text):
            (tmp_path / name[1]).write_text(text)
        elif kind == "python":
            (tmp_path / "example.py").write_text(text)
            result = shell("python example.py", tmp_path)
            assert result.returncode == 0, result.stdout
        elif kind == "console":
            check_console(text, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", page.read_text())
    for target, anchor in links:
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], (target, anchor)


@pytest.mark.slow
def test_the_pymoo_example():
    needs.module("pymoo")
    shown = shell("python examples/pymoo_omm.py", needs.ROOT).stdout
    assert "truthful: covers 81 of 81, lost a Pareto value in 0 of 199 steps" in shown
    assert re.search(r"classic: .* lost a Pareto value in [1-9]", shown)
