"""Each template, filled in and run with its real toolchain."""

import re
import shlex
import subprocess
from math import inf
from pathlib import Path

import needs
import pytest

from tcdcheck import Program, check, check_input
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.subjects.templates import LANGUAGES

# For pairs, the row with the smaller violation, and else the last value of each point, negated.
ECHO = {
    "c": """for (int j = 0; j < k; j++) out[j] = pairs[j][violations[pairs[j][1]] < violations[pairs[j][0]]];
        if (!k) for (int j = 0; j < n; j++) out[j] = -points[j][m - 1];
        return k ? k : n;""",
    "cpp": """Numbers out;
        for (auto p : pairs) out.push_back(p[violations[p[1]] < violations[p[0]]]);
        if (pairs.empty()) for (auto &x : points) out.push_back(-x.back());
        return out;""",
    "java": """return pairs.length == 0 ? Arrays.stream(points).mapToDouble(x -> -x[x.length - 1]).toArray()
        : Arrays.stream(pairs).mapToDouble(p -> p[violations[p[1]] < violations[p[0]] ? 1 : 0]).toArray();""",
    "javascript": """if (!pairs.length) return points.map((x) => -x.at(-1));
        return pairs.map(([a, b]) => (violations[b] < violations[a] ? b : a));""",
    "r": """if (nrow(pairs) == 0) return(-points[, ncol(points)])
        ifelse(violations[pairs[, 2]] < violations[pairs[, 1]], pairs[, 2], pairs[, 1])""",
    "octave": """out = -points(:, end);
        if ~isempty(pairs)
          out = pairs(:, 1) + (pairs(:, 2) - pairs(:, 1)) .* (violations(pairs(:, 2)) < violations(pairs(:, 1)));
        end""",
    "rust": """if pairs.is_empty() { return points.iter().map(|x| -x[x.len() - 1]).collect(); }
        pairs.iter().map(|p| p[(violations[p[1]] < violations[p[0]]) as usize] as f64).collect()""",
}
VALUES = [0.1, 1 / 3, -inf, inf, 1e300, 2.0**-1000, 1e9 + 0.5, 123456789012345678.0, 7, 1 + 2.0**-52, 3e-5]


def built(cli, language, body=None):
    result = cli("template", language, "--out", LANGUAGES[language].file, "--json").json
    file = Path(result["file"])
    if body:
        file.write_text(re.sub(r"(BEGIN your code\n)(.*\n)*?(.*END your code)", rf"\1{body}\n\3", file.read_text()))
    needs.program(shlex.split(result["build"] or result["run"])[0])
    if result["build"]:
        subprocess.run(shlex.split(result["build"]), check=True)
    return Program(result["run"], "text")


@pytest.mark.parametrize("language", needs.quick_for(["javascript"], LANGUAGES))
def test_every_number_goes_there_and_back(cli, language):
    with built(cli, language, ECHO[language]) as program:
        for values in (VALUES[:1], VALUES, [k / 7 * 1.1**k for k in range(-1500, 1500)]):
            case = Case(tuple((5, value) for value in values))
            answer = program.ask("distance", case, Rules(), "float64", 60)
            assert [(a, b) for a, b in zip(answer, values, strict=True) if float(a) != -b] == []
    for pairs in ([(0, 1)], [(0, 1), (2, 0), (1, 2), (1, 1)], [(0, 1, 2), (2, 0, 0), (0, 0, 0), (2, 1, 0)]):
        verdict = check_input(program, "tournament", [(0,), (1,), (2,)], pairs=pairs, violations=[2, 0, 0.5], repeats=2)
        assert verdict, verdict.reason


@pytest.mark.parametrize("language", needs.quick_for([], LANGUAGES))
def test_as_written_it_gives_well_formed_wrong_answers(cli, language):
    program = built(cli, language)
    assert check_input(program, "survival", [(2,), (1,), (0,)], size=2, repeats=2)
    assert check(program, "ranks", stages=["fixed"], min_objectives=2).witness.fault == "wrong"


def test_the_command(cli):
    result = cli("template", "MATLAB")
    assert (result.out[0], "--protocol text" in result.err) == ("%", True)
    assert [cli("template", "c", "--out", "mine.c").code for _ in range(2)] == [0, 2]
    assert "rust" in cli("template", "cobol").err
