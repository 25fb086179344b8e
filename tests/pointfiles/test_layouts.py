"""Files as optimisers write them. The numbers are made up."""

import csv
import io
import json
import math
import re
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest

from tcdcheck import InputError, read_points
from tcdcheck.pointfiles import delimited, reading

DEB = """# This file contains the data of all generations
# of objectives = 2, # of constraints = 1, # of real_var = 1, # of bits of bin_var = 2, constr_violation, rank, \
crowding_distance
# gen = 1
3.0e+00\t9.0e+00\t-2.5e-01\t7.0e-01\t0\t1\t-2.500000e-01\t2\t1.000000e+14
5.0e+00\t8.0e+00\t1.0e+00\t2.0e-01\t1\t1\t0.000000e+00\t1\t1.000000e+14
# gen = 2
6.0e+00\t7.0e+00\t2.0e+00\t4.0e-01\t1\t0\t0.000000e+00\t1\t1.000000e+14
"""
MOEA = """# Problem = Route
# Variables = 2
# Objectives = 2
//NFE=50
0,2,1 0110 3.0 9.0
2,1,0 1110 5.0 8.0
#
//NFE=100
1,2,0 0000 6.0 7.0
#
"""
COCO = """% instance = 1, name = invented
% function evaluation | 2 objectives | 2 variables
1\t3.0e+00\t9.0e+00\t0.5\t0.25
4\t5.0e+00\t8.0e+00
% evaluations = 4
% instance = 2, name = invented
% function evaluation | 2 objectives | 2 variables
1\t6.0e+00\t7.0e+00\t0.5\t0.75
"""
OPTUNA = """,number,values_cost,values_time,datetime_start,params_x,system_attrs_constraints,state
0,0,3.0,9.0,2025-01-01 10:00:00,0.7,"(0.25, -1.0)",COMPLETE
1,1,,,2025-01-01 10:00:01,0.1,,FAIL
2,2,5.0,8.0,2025-01-01 10:00:02,0.2,"[-3.0, 0.0]",COMPLETE
3,3,1.0,1.0,2025-01-01 10:00:03,0.3,,PRUNED
"""
SETS = [[(3, 9), (5, 8)], [(6, 7)]]


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "points").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_points(tmp_path / "points", **options)

    return run


def through_a_spreadsheet(text, delimiter, splits_comments):
    rows = [line.split() if splits_comments or line[0] not in "#%/" else [line] for line in text.splitlines()]
    width = max(map(len, rows))
    csv.writer(out := io.StringIO(), delimiter=delimiter).writerows(row + [""] * (width - len(row)) for row in rows)
    return out.getvalue()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: ("\n" + text.replace("\n", " \r\n\r\n")).encode("utf-16"),
        lambda text: text.replace("\t", "    ").rstrip().encode("utf-8-sig"),
        lambda text: through_a_spreadsheet(text, ",", False),
        lambda text: through_a_spreadsheet(text, ";", True).replace(".", ","),
        lambda text: through_a_spreadsheet(text, "\t", True),
    ],
)
@pytest.mark.parametrize(
    ("text", "columns"), [(DEB, [1, 2]), (MOEA, [3, 4]), (COCO, [2, 3])], ids=["Deb", "MOEA", "COCO"]
)
def test_each_is_read_by_its_header(read, text, columns, saved):
    found = read(saved(text))
    assert ([s.points for s in found.sets], found.columns) == (SETS, columns)
    assert any(f"columns {columns[0]} to {columns[1]}" in note for note in found.notes)
    assert [s.violations for s in found.sets] == ([[F(1, 4), 0], [0]] if text is DEB else [None, None])


def test_optuna(read):
    rows = [dict(row) for row in csv.DictReader(io.StringIO(OPTUNA))]
    for content in (OPTUNA, json.dumps(rows), "".join(OPTUNA.splitlines(True)[j] for j in (0, 2, 4, 1, 3))):
        found = read(content)
        assert (found.sets[0].points, found.sets[0].violations) == (SETS[0], [F(1, 4), 0])
        assert (found.objectives, "left out 2 failed" in found.notes[0]) == (["values_cost", "values_time"], True)
    assert read("values_0,values_1,params_x\n3,9,0.5\n5,8,0.1\n").sets[0].points == SETS[0]
    assert read(OPTUNA, columns="params_x").sets[0].points == [(F(7, 10),), (F(1, 5),)]


def test_other_forms_of_the_headers(read):
    assert read("# Objectives = 2\n3 9\n5 8\n#\n6 7\n#\n").sets[1].points == SETS[1]
    found = read("# NumberOfVariables=1\n# NumberOfObjectives=2\n# NumberOfConstraints=2\n0.5 3 9 -1 2\n0.1 5 8 0 0\n")
    assert (found.sets[0].points, found.sets[0].violations) == (SETS[0], [3, 0])
    found = read("x1,x2,f1,f2,CV,crowding\n0.1,0.2,3,9,0.5,1.5\n0.3,0.4,5,8,0,2.5\n")
    assert (found.sets[0].points, found.sets[0].violations) == (SETS[0], [F(1, 2), 0])
    assert read("% made by hand\n% cost time\n3 9 % the first\n5 8\n").objectives == ["cost", "time"]
    assert read("3 % 9 %\n5 % 8 %\n").sets[0].points == SETS[0]
    assert read("3 9 1\n5 8 0\n", violations=3).sets[0].violations == [1, 0]
    assert read(DEB, violations=False).sets[0].violations is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DEB.replace("\t0\t1\t", "\t"), "line 4 has 7 columns, but its header, of Deb's NSGA-II, gives 9"),
        (MOEA.replace("5.0 8.0", "5.0 8.0 1.0"), "line 6 has 5 columns"),
        (DEB.replace("objectives = 2", "objectives = 99999999999"), "the limit is 1,000"),
        ("% function evaluation | indicator value | target hit\n1 0.5 0.6\n", "names no objectives"),
        ("f1,f2,violation\n1,2,-1\n2,1,3\n", "line 2, column 3"),
        ("number,values_0,state\n0,,FAIL\n", "no finished trials"),
    ],
)
def test_errors(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_select_follows_the_violations(cli):
    Path("all_pop.out").write_text(DEB)
    result = cli("select", "all_pop.out", "--size", 1, "--minimise", "--json").json
    assert [s["survivors"] for s in result["sets"]] == [[1], [0]]
    assert "minimises" in cli("distance", "all_pop.out").err


def npy(rows):
    np.save(out := io.BytesIO(), np.array(rows))
    return out.getvalue()


WIDE = [[k / 2 for k in range(5000)]]


@pytest.mark.parametrize(
    "content",
    [" ".join(map(str, *WIDE)), ",".join(map(str, *WIDE)), json.dumps(WIDE), npy(WIDE)],
    ids=["spaces", "commas", "json", "npy"],
)
def test_a_long_line_is_refused_before_its_columns_are_looked_at(read, content, monkeypatch):
    assert len(read(content, transpose=True).sets[0].points) == 5000
    assert read(content, columns="2-3").sets[0].points == [(0.5, 1)]
    monkeypatch.setattr(delimited, "split_off_header", None)
    monkeypatch.setattr(reading.cells, "number", None)
    with pytest.raises(InputError, match="transposed: say --transpose"):
        read(content)


def test_transposed_files(read):
    found = read("cost,3,5\ntime,9,8\n", transpose=True)
    assert (found.objectives, found.sets[0].points, found.sets[0].places) == (["cost", "time"], SETS[0], [2, 3])
    assert [s.points for s in read("3 5\n9 8\n\n6\n7\n", transpose=True).sets] == SETS
    with pytest.raises(InputError, match="column 2, row 2: the value is missing"):
        read("3 5 6\n9 NA 7\n", transpose=True)


def test_optuna_s_header_in_capitals_and_a_state_that_it_does_not_have(tmp_path):
    (file := tmp_path / "t.csv").write_text(
        "NUMBER,VALUES 0,VALUES 1,STATE\n0,1,6,COMPLETE\n1,,,FAIL\n2,2,3,COMPLETE\n"
    )
    assert read_points(file).sets[0].points == [(1, 6), (2, 3)]
    file.write_text(file.read_text().replace("FAIL", "done"))
    with pytest.raises(InputError, match=r"line 3, column 4.*'done' is not the state"):
        read_points(file)


def moea_5(definition, values, variables=1, goal="Minimize"):
    head = ["Version=5", f"NumberOfVariables={variables}", "NumberOfObjectives=2", "NumberOfConstraints=1"]
    head += [f"Variable.{j + 1}.Definition=RealVariable(0.0,1.0)" for j in range(variables)]
    head += ["Objective.1.Definition=Minimize", f"Objective.2.Definition={goal}"]
    head += [f"Constraint.1.Definition={definition}"]
    return "".join([*(f"# {line}\n" for line in head), *(f"{'0.5 ' * variables}3.0 9.0 {v}\n" for v in values), "#\n"])


TINY = math.ulp(0.0)


@pytest.mark.parametrize("variables", [1, 450])
@pytest.mark.parametrize(
    ("definition", "violations"),
    [
        ("LessThanOrEqual(2.0,1.0E-10)", [0, 0, 0, 1, 5]),
        ("GreaterThanOrEqual(2.0)", [3, 0, 0, 0, 0]),
        ("Equal(2.0,0.0)", [3, 0, F(1, 10**11), 1, 5]),
        ('Equal("load, 3",2.0,1.0)', [3, 0, 0, 0, 5]),
        ("LessThan(2.0,1.0E-10)", [0, TINY, F(1, 10**11), 1, 5]),
        ("GreaterThan(2.0,1.0E-10)", [3, TINY, F(1, 10**11), 0, 0]),
        ("NotEqual(2.0,1.0E-10)", [0, 1, 1, 0, 0]),
        ("org.moeaframework.core.constraint.Between(2.0,4.0,1.0E-10)", [3, 0, 0, 0, 3]),
        ("Between(-Infinity,4.0)", [0, 0, 0, 0, 3]),
        ("Outside(2.0,3.5,1.0E-10)", [0, TINY, F(1, 10**11), F(1, 2), 0]),
    ],
)
def test_each_kind_of_constraint_of_the_moea_framework(read, definition, violations, variables):
    text = moea_5(definition, ["-1.0", "2.0", "2.00000000001", "3.0", "7.0"], variables)
    for saved in (text, through_a_spreadsheet(text, ",", False)):
        (found,) = read(saved).sets
        assert (found.points, found.violations) == ([(3, 9)] * 5, violations)


def test_what_a_header_declares_and_is_not_honoured_is_named(read):
    for unknown in ("com.example.Custom(1.0)", "Between(1.0)", "Equal(low)", "Equal"):
        with pytest.raises(InputError, match=r"defines a constraint as .* not understood"):
            read(moea_5(unknown, [1]))
        assert read(moea_5(unknown, [1]), violations=False).sets[0].violations is None
    upward = read(moea_5("Equal(0.0)", [1], goal='Maximize("gain")'))
    assert upward.sets[0].points == [(3, 9)]
    assert "f2 is maximised" in upward.notes[0]
    assert "the rows have none" in read(moea_5("Equal(0.0)", [""])).notes[0]
    assert "user_attrs_constraint" in read("number,values_0,user_attrs_constraint\n0,1,2\n").notes[0]


def test_an_archive_of_coco_that_names_no_columns(read):
    found = read("% instance = 4\n%\n0\t3.0e+00\t9.0e+00\n81\t5.0e+00\t8.0e+00\t5.0e-01\t-1.7e+00\t\n")
    assert (found.program, found.sets[0].points) == ("COCO", SETS[0])
    assert read("% instance = 4\n7 3 9\n6 5 8\n").sets[0].points == [(7, 3, 9), (6, 5, 8)]


@pytest.mark.parametrize("variables", [1, 900])
def test_dakota(read, variables):
    names = " ".join(f"x{j}" for j in range(variables))
    rows = "".join(f"{j + 1} NO_ID {'0.5 ' * variables}{a} {b} 0.25\n" for j, (a, b) in enumerate(SETS[0]))
    found = read(f"%eval_id interface {names} obj_fn_1 obj_fn_2 nln_ineq_con_1\n{rows}")
    assert (found.program, found.sets[0].points, found.sets[0].violations) == ("Dakota", SETS[0], None)
    assert "nln_ineq_con_1" in found.notes[0]
    own_names = f"%eval_id interface {names} cost time stress\n{rows}"
    with pytest.raises(InputError, match="--columns"):
        read(own_names)
    assert read(own_names, columns="cost,time").sets[0].points == SETS[0]


@pytest.mark.parametrize(
    "names",
    [
        "constraints_a,constraints_b,system_attrs_constraints:a",
        "system_attrs_constraints:a,system_attrs_constraints:b,x",
    ],
)
def test_optuna_s_named_constraints_count_once_and_are_met_unless_set(read, names):
    found = read(f"number,values_0,{names},state\n0,3,,,,COMPLETE\n1,5,0.5,2,0.5,COMPLETE\n2,6,-1,nan,-1,COMPLETE\n")
    assert found.sets[0].violations == [0, F(5, 2), 0]
    assert "took 3 empty constraint cells to be met" in found.notes


@pytest.mark.parametrize(
    ("text", "options", "offered"),
    [
        ("run,f1,f2\n1,3,9\n2,5,8\n", {}, "run"),
        ("my method,f1,f2\nours,3,9\nours,5,8\nmine,6,7\n", {"columns": "f1,f2"}, "'my method'"),
        ("run,f1,f2\n1,3,9\n1,5,8\n", {}, None),
        ("id,f1,f2\n1,3,9\n2,5,8\n", {}, None),
        ("run,f1,f2\n1,3,9\n2,5,8\n", {"group_by": "run"}, None),
    ],
)
def test_a_label_with_several_values_is_offered_for_grouping(read, text, options, offered):
    offers = re.findall("--group-by (.*) takes", " ".join(read(text, **options).notes))
    assert offers == [offered] * bool(offered)
