import json
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

from tcdcheck.cli import app

TWINS = b"f1 f2\n0 2\n1 1\n1 1\n2 0\n"
OMM = ("run", "omm", "--n", 12, "--m", 4, "--size", 49)


def test_tcd_covers_the_front(cli):
    result = cli(*OMM, "--json", "--trace", "t.jsonl")
    assert (result.code, result.json["covered"], result.json["front"]) == (0, 49, 49)
    assert json.loads(Path("t.jsonl").read_text().splitlines()[-1])["steps"] == result.json["generations"]


def test_the_classic_distance_loses_a_pareto_value(cli):
    result = cli(*OMM, "--distance", "classic", "--out", "w.json")
    assert (result.code, "the Pareto value" in result.out) == (1, True)
    replayed = cli("replay", "w.json", "--json")
    assert (replayed.code, replayed.json["confirmed"]) == (1, True)


def test_a_run_that_checked_nothing_is_unknown(cli):
    result = cli("run", "omm", "--n", 12, "--size", 3, "--distance", "classic", "--generations", 5)
    assert (result.code, "stopped by the cap after 5" in result.out) == (3, True)


def test_a_problem_of_ones_own(cli):
    Path("p.py").write_text("def f(x):\n    print('noise')\n    return sum(x), x[0] - sum(x)\ndef g(x):\n    1 / 0\n")
    assert cli("run", "p.py:f", "--n", 4, "--json").json["covered"] == 4
    assert "ZeroDivisionError: division by zero (line 5)" in cli("run", "p.py:g", "--n", 4).err


def test_distance(cli):
    rows = cli("distance", "-", "--json", stdin=TWINS).json["sets"][0]["rows"]
    assert [(row["exact"], row["decimal"]) for row in rows] == [("inf", "inf"), ("2", 2), ("0", 0), ("inf", "inf")]
    assert "0.6666666667  2/3" in cli("distance", "-", stdin=b"3\n0\n1\n").out


def test_explain(cli):
    terms = cli("distance", "-", "--explain", 1, "--json", stdin=TWINS).json["sets"][0]["explanation"]["terms"]
    assert [(t["objective"], t["exact"], t["neighbours"][0]["row"]) for t in terms] == [("f1", "1", 3), ("f2", "1", 0)]
    assert "is removed" in cli("select", "-", "--size", 3, "--explain", 2, stdin=TWINS).out


@pytest.mark.parametrize(
    ("flags", "direction", "row"),
    [((), "maximise", 3), (("--minimise",), "minimise", 0), (("--minimise-only", "a"), "mixed", 1)],
)
def test_directions(cli, flags, direction, row):
    result = cli("select", "-", "--size", 1, "--json", *flags, stdin=b"a,b\n0,0\n0,5\n5,0\n5,5\n").json
    assert (result["direction"], result["sets"][0]["survivors"]) == (direction, [row])


def test_names_cannot_steer_the_terminal(cli):
    assert "\x1b" not in cli("distance", "-", stdin=b"a\x1b[2J,[red]b\n1,2\n").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("select", "-", "--size", 5), "has 4 points"),
        (("select", "-", "--size", 0), "from 1"),
        (("distance", "-", "--explain", 4), "no row 4"),
        (("distance", "-", "--columns", "f3"), "no column 'f3'"),
        (("distance", "absent.csv"), "absent.csv: cannot read"),
        (("replay", "absent.json"), "cannot read"),
        (("run", "omm", "--n", 7, "--m", 4), "multiple of 2"),
        (("run", "omm", "--n", 4, "--trace", "no/t"), "cannot write"),
        (("run", "no.py:f", "--n", 4), "no file"),
    ],
)
def test_bad_input_exits_with_2(cli, arguments, message):
    result = cli(*arguments, stdin=TWINS)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_help_loads_nothing_heavy():
    loaded = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "tcdcheck", "--help"], capture_output=True, text=True, check=True
    ).stderr
    names = {line.split("|")[-1].strip().split(".")[0] for line in loaded.splitlines()}
    assert not names & {"numpy", "scipy", "sympy", "hypothesis", "z3", "numba", "matplotlib", "msgspec", "jinja2"}


def test_large_inputs_go_to_the_fast_engine(cli):
    rows = "".join(f"{k * k} {-k}.5\n" for k in range(3000)).encode()
    assert cli("distance", "-", "--json", stdin=TWINS).json["engine"] == "reference"
    result = cli("distance", "-", "--json", "--explain", 1, stdin=rows).json
    exact = 4 / 2999**2 + 3 / 3000
    assert (result["engine"], result["sets"][0]["rows"][1]["exact"]) == ("fast", None)
    assert (
        result["sets"][0]["rows"][1]["decimal"] == pytest.approx(exact) == result["sets"][0]["explanation"]["decimal"]
    )
    assert "fast engine" in cli("select", "-", "--size", 2, "--sequential", stdin=rows).out
    assert cli("select", "-", "--size", 2, "--sequential", "--engine", "reference", stdin=rows).code == 2


def test_large_runs_go_to_the_fast_engine(cli):
    arguments = ("run", "omm", "--n", 30, "--m", 4, "--sequential", "--json")
    result = cli(*arguments).json
    assert (result["engine"], result["status"], result["covered"]) == ("fast", "pass", 256)
    assert (
        cli(*arguments, "--distance", "classic", "--engine", "fast").code,
        cli("replay", "tcdcheck-witness.json").code,
    ) == (1, 1)


@pytest.mark.parametrize("command", list(typer.main.get_command(app).commands))
def test_help_groups_the_options_and_ends_in_examples_that_parse(command, cli):
    text = cli(command, "--help").out
    assert ("\nOutput:\n" in text, "Print the results as JSON." in text) == (True, True)
    examples = text.partition("\nExample")[2].splitlines()[1:]
    assert examples
    for _, name, *arguments in map(str.split, examples):
        assert typer.main.get_command(app).commands[name].make_context(name, arguments).info_name == command
