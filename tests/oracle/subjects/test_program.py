import math
import os
import subprocess
import sys
import time
from pathlib import Path

import needs
import pytest

from tcdcheck import InputError, Program, check, check_input
from tcdcheck.oracle.subjects.program import split_command

EXAMPLES = needs.ROOT / "examples"


def python(code):
    return Program([sys.executable, "-S", "-u", "-c", f"import json, os, sys, time\n{code}"])


@pytest.mark.slow
def test_the_c_example_passes_and_its_wrong_twin_is_refuted(cli):
    for name, flags in (("right", []), ("wrong", ["-DADJACENT_ONLY"])):
        subprocess.run(
            [needs.program("cc"), "-Wall", "-Werror", *flags, "-o", name, EXAMPLES / "tcd.c", "-lm"], check=True
        )
    assert cli("check", "--exec", "./right", "--role", "distance", "--minimise").code == 0
    result = cli("check", "--exec", "./wrong", "--role", "distance", "--json")
    # With two points there is only one earlier point, and with two objectives the adjacent one is the nearest.
    assert (result.code, [len(x) for x in result.json["witness"]["points"]]) == (1, [3, 3, 3])
    assert cli("replay", "tcdcheck-witness.json").code == 1


@pytest.mark.parametrize(
    ("role", "options"), [("distance", {}), ("ranks", {"maximise": False}), ("survival", {"sequential": True})]
)
@pytest.mark.slow
def test_the_javascript_example(role, options):
    verdict = check(Program([needs.program("node"), EXAMPLES / "tcd.js"]), role, effort=0.3, **options)
    assert verdict, verdict.reason


@pytest.mark.parametrize(
    ("code", "fault", "words"),
    [
        ("sys.exit('boom')", "crash", "exited with code 1"),
        ("input(); print('boom', file=sys.stderr); os.abort()", "crash", "stderr:\nboom"),
        ("input()", "crash", "without a reply"),
        ("time.sleep(99)", "hang", "flushed"),
        ("while True: sys.stderr.write('x' * 9999)", "hang", "xxx"),
        ("while True: sys.stdout.write('x' * 9999)", "malformed", "longer than"),
        ("for _ in sys.stdin: print('hello')", "malformed", "'hello'"),
        ("for _ in sys.stdin: print('[' * 99999)", "malformed", "breaks the protocol"),
        ("""for _ in sys.stdin: print('{"id": 0, "answer": [0]}')""", "malformed", '"id"'),
        (
            "for x in map(json.loads, sys.stdin): print(json.dumps({**x, 'answer': [None] * len(x['points'])}))",
            "malformed",
            "None is not a number",
        ),
        ("for x in sys.stdin: print(json.dumps({**json.loads(x), 'error': 'no'}))", "crash", "crash: no"),
    ],
)
def test_faults(code, fault, words):
    verdict = check(python(code), "ranks", timeout=0.3 if fault == "hang" else 20)
    assert verdict.witness.fault == fault
    assert words in verdict.reason
    assert len(verdict.reason) < 6000


def test_numbers_arrive_whole_at_one_process():
    code = """for count, x in enumerate(map(json.loads, sys.stdin), 1):
        assert (x['version'], x['id'], x['points']) == (1, count, [[0.1, 5e-324, 2**53, str(2**70)]])
        print(json.dumps({'id': x['id'], 'answer': ['inf']}))"""
    assert check_input(python(code), "distance", [[0.1, 5e-324, 2.0**53, 2**70]])


def gone(pid):
    for _ in range(100):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
        if state.strip()[:1] in ("", "Z"):
            return True
        time.sleep(0.05)
    return False


@pytest.mark.skipif(os.name != "posix", reason="process groups")
@pytest.mark.parametrize("killed", [False, True])
def test_no_child_outlives_the_command(tmp_path, killed):
    needs.program("ps")
    script = "sh -c 'sleep 99 & echo $$ $! > new; mv new pids; wait'"
    arguments = ["check", "--exec", script, "--role", "ranks", "--timeout", "60" if killed else "0.1"]
    command = subprocess.Popen([sys.executable, "-m", "tcdcheck", *arguments], cwd=tmp_path, stdout=subprocess.DEVNULL)
    while killed and not (tmp_path / "pids").exists() and command.poll() is None:
        time.sleep(0.05)
    if killed:
        command.kill()
    command.wait()
    assert all(map(gone, (tmp_path / "pids").read_text().split()))


def test_commands_that_cannot_start():
    for command in ("", "'open", "./no-such-program"):
        with pytest.raises(InputError):
            check(Program(command), "ranks")


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        ("print('noise'); return [0] * len(p)", 1, "runpy.run_path('mine.py')['f']"),
        ("import ctypes; ctypes.string_at(0)", 1, "crash: the program was ended by signal"),
        ("p += 1; return [0] * len(p)", 1, "modified input"),
        ("return 'abc'", 1, "malformed answer"),
        ("return (", 2, "SyntaxError"),
    ],
)
def test_python_files_run_in_a_process_of_their_own(cli, body, code, words):
    Path("mine.py").write_text(f"def f(p):\n    {body}\n")
    result = cli("check", "mine.py:f", "--role", "ranks")
    assert (result.code, words in result.out + result.err) == (code, True), result


@pytest.mark.parametrize(
    "reply",
    [
        '{"id": 1, "answer": [Inf]}', '{"id": 1, "answer": Infinity}', '{"id": [1], "answer": ["Inf"]}',
        '{"id": 1.0, "answer": [null]}', '{"answer": [[+inf]], "id": "1", "error": null}', '{"id": 1, "answer": 1e999}',
        'GNU Octave, version 7\n\n>> {"id": 1, "answer": ["Infinity"]}\r',
    ],
)  # fmt: skip
def test_ordinary_spellings(reply):
    assert check_input(python(f"input(); print({reply!r})"), "distance", [[0, 1]], repeats=1)


@pytest.mark.parametrize("word", ["NaN", "-nan", '"NA"'])
def test_nan_is_called_by_its_name(word):
    reply = f'{{"id": 1, "answer": [{word}]}}'
    assert "NaN is not a distance" in check_input(python(f"input(); print({reply!r})"), "distance", [[0]]).reason


def test_stray_lines_are_shown():
    verdict = check(python("print('Picked up JAVA_OPTS'); input(); print('[1] 0'); sys.stdin.read()"), "ranks")
    assert "'Picked up JAVA_OPTS', '[1] 0'" in verdict.reason


def test_a_version_1_program_sees_no_new_field():
    code = """for x in map(json.loads, sys.stdin):
        assert x['version'] == 1 and set(x) == set('version id role distance sequential maximise points'.split())
        print(json.dumps({'id': x['id'], 'answer': [0] * len(x['points'])}))"""
    assert {fault["fault"] for fault in check(python(code), "ranks").details["faults"]} == {"wrong"}


PAIRS = {"points": [[-math.inf, 0.5], [0.1, 2], [3, 3]], "pairs": [(0, 1), (2, 0)], "violations": [0, 0.25, 1]}
THREE = {"points": [[0], [1], [2]], "pairs": [(0, 1, 2)], "violations": [0, -1, 1], "constrained": "signed"}


@pytest.mark.parametrize(
    ("protocol", "sample", "question"),
    [
        ("json", "protocol-2.jsonl", PAIRS),
        ("text", "protocol-text-1.txt", PAIRS),
        ("json", "protocol-3.jsonl", THREE),
        ("text", "protocol-text-2.txt", THREE),
    ],
)
def test_the_frozen_conversations(protocol, sample, question):
    *request, reply = (needs.SAMPLES / sample).read_text().splitlines()
    program = Program(python(f"assert [input() for _ in {request}] == {request}; print({reply!r})").command, protocol)
    verdict = check_input(program, "tournament", **question, repeats=1)
    assert verdict, verdict.reason


@pytest.mark.parametrize(
    ("command", "windows", "words"),
    [
        (r'C:\tools\new.exe "D:\My Files\a.R" it\'s', True, [r"C:\tools\new.exe", r"D:\My Files\a.R", r"it\'s"]),
        (r"build\Release\tcd.exe -x", True, [r"build\Release\tcd.exe", "-x"]),
        (r"wine C:\tools\new.exe", False, ["wine", r"C:\tools\new.exe"]),
        (r"./my\ program 'a b' #1", False, ["./my program", "a b", "#1"]),
    ],
)
def test_commands_are_split_as_on_their_platform(command, windows, words):
    assert split_command(command, windows) == words
