"""Who waits for the compiler, what they are told, and where its work is kept."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tcdcheck.fast import compiled

ONE_KERNEL = "from tcdcheck.fast import compiled as c; s = c.new_stream(0); c.sample(s, s.view('i8'), 1)"


def on_a_terminal(code, **environment):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    subprocess.run([sys.executable, "-c", code], stderr=theirs, env=os.environ | environment, check=True)
    os.write(theirs, b".")
    return os.read(ours, 1000).decode()


def test_a_terminal_is_told_once_and_only_when_something_compiles(tmp_path):
    said = [on_a_terminal(ONE_KERNEL, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]
    assert (said[0].count("This happens once"), said[1]) == (1, ".")


@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache is elsewhere")
@pytest.mark.slow
def test_a_package_folder_that_cannot_be_written_leaves_the_cache_to_the_user_s(tmp_path):
    shutil.copytree(Path(compiled.__file__).parent, tmp_path / "fast", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "fast" / "__pycache__").touch()  # which stops even root
    code = f"import tcdcheck; tcdcheck.__path__.insert(0, {str(tmp_path)!r}); {ONE_KERNEL}"
    said = [on_a_terminal(code, NUMBA_CACHE_DIR="", XDG_CACHE_HOME=str(tmp_path / "user")) for _ in range(2)]
    assert ("compiling" in said[0], said[1], any((tmp_path / "user").rglob("*.nbc"))) == (True, ".", True)


def test_small_inputs_to_the_judges_and_the_commands_do_not_load_the_compiler(tmp_path):
    (tmp_path / "p.txt").write_text("0 2 1\n1 1 1\n2 0 1\n")
    code = """
import sys, tcdcheck
from tcdcheck.cli import app
assert tcdcheck.judge_survivors([(0, 2), (1, 1), (2, 0)], [0, 2]) and tcdcheck.judge_ranks([(0,), (1,)], [1, 0])
for command in ("distance p.txt", "select p.txt --size 2", "run omm --n 6 --size 7", "hunt lemma-1 --drop truthful"):
    app(command.split(), standalone_mode=False)
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True, stdout=subprocess.DEVNULL)


@pytest.mark.parametrize("fresh", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_turning_the_compiler_off_for_coverage_touches_only_the_user_s_functions(tmp_path, fresh):
    code = """
import numba, numpy as np
from tcdcheck import fast, reference
points = np.random.default_rng(0).random((50, 3))
assert list(fast.select(points, 20, sequential=True)) == reference.select(points, 20, sequential=True)
assert numba.njit(own := lambda: 0) is own
"""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"} | ({"NUMBA_CACHE_DIR": str(tmp_path)} if fresh else {})
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)


@pytest.mark.parametrize("warm", [False, True])
def test_a_thread_that_outlives_the_main_one(warm):
    code = f"""
import threading, numpy as np
def select():
    from tcdcheck import fast
    print(len(fast.select(np.random.default_rng(0).dirichlet([1] * 3, 6000), 3000)))
{"select()" if warm else "print(3000)"}
threading.Thread(target=lambda: (threading.main_thread().join(), select())).start()
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["3000", "3000"], "")
