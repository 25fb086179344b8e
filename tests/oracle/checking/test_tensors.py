"""The kinds of PyTorch and JAX. Only the slow tests need those libraries."""

import subprocess
import sys

import needs
import pytest

from tcdcheck import InputError, check, check_input, guarantees, replay
from tcdcheck.oracle.checking.pace import Pace, shape_of
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import Guide, planned, stages_for
from tcdcheck.oracle.judging import kinds
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules

FEW = ["fixed", "duplicates", "layouts"]


def shapes(role, stages, **bounds):
    domain = Domain(ROLES[role], Rules(tolerance="float32"), "jax", **bounds)
    return {shape_of(one.case) for stage in stages for one in planned(stage, domain, 0, 1, Guide(set()))}


@pytest.mark.parametrize(("role", "most"), [("distance", 45), ("survival", 105), ("tournament", 45)])
def test_jax_gets_few_shapes_of_all_sizes(role, most):
    found = shapes(role, ["fixed", "ties", "objectives", "coarse-grids", "large"], max_points=130)
    assert len(found) <= most
    assert {1, 2, 3, 6, 9, 12, 23, 60} <= {rows for rows, *_ in found}


def test_the_few_shapes_follow_the_bounds():
    found = shapes("survival", ["objectives"], objectives=range(5, 8), min_points=7, limits=("rows-twice-size",))
    assert found
    assert all(5 <= m <= 7 and rows == 2 * size >= 7 for rows, m, size, _ in found)
    own = (tuple((k, -k) for k in range(17)),)
    assert (17, 2, 0, 0) in shapes("ranks", ["own-inputs"], inputs=own)
    assert "layouts" not in stages_for(Domain(ROLES["ranks"], Rules(), "jax"))


def test_compiling_is_not_slowness():
    cases = [Case(((0, 0),) * rows) for rows in (8, 12, 24, 60)]
    compiling, plain = Pace(False, 5, False, compiles=True), Pace(False, 5, False)
    for pace in (compiling, plain):
        for case, seconds in zip(cases[:3], (0.001, 20, 20)):
            pace.note(case, seconds)
    assert (compiling.affords(cases[3], 0.1), plain.affords(cases[3], 0.1)) == (True, False)
    assert (compiling.patience(cases[2]), compiling.patience(cases[3])) == (30, 150)
    for case in cases[:3]:
        compiling.note(case, 20)
    assert not compiling.affords(cases[3], 0.1)


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setattr(kinds, "find_spec", lambda name: None)
    for call in (lambda: check(len, "ranks", kind="torch64"), lambda: guarantees(len, kind="torch")):
        with pytest.raises(InputError, match="needs the package torch"):
            call()


def test_neither_is_imported_unasked():
    code = "import sys, tcdcheck; tcdcheck.check_input(len, 'ranks', [(0,)], repeats=1)"
    code += "; assert not {'torch', 'jax'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", code], check=True)


def torch_tcd(front):
    import torch  # pyright: ignore[reportMissingImports]

    span = front.amax(0) - front.amin(0)
    gaps = ((front[:, None] - front).abs() / torch.where(span > 0, span, 1)).sum(-1)
    total = front.new_zeros(len(front))
    for column in front.T:
        order = column.argsort(descending=True, stable=True)
        earlier = torch.ones(len(front), len(front), dtype=torch.bool).tril(-1)
        total[order] += gaps[order][:, order].masked_fill(~earlier, torch.inf).amin(1)
    return total


def jax_tcd(front, norm=1):
    import jax.numpy as jnp  # pyright: ignore[reportMissingImports]

    span = jnp.ptp(front, axis=0)
    gaps = jnp.linalg.norm((front[:, None] - front) / jnp.where(span > 0, span, 1), norm, axis=-1)
    place = jnp.argsort(jnp.argsort(-front, axis=0), axis=0)
    return jnp.where(place[None] < place[:, None], gaps[..., None], jnp.inf).min(1).sum(-1)


def dominated(points):
    return ((points[:, None] >= points).all(2) & (points[:, None] > points).any(2)).any(0)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["torch", "torch64", "jax", "jax64"])
def test_each_kind_arrives_as_its_tensors(kind):
    library, seen = needs.module(kind.removesuffix("64")), set()
    tensor = library.Tensor if "torch" in kind else library.Array

    def winners(points, pairs, violations):
        assert all(isinstance(part, tensor) for part in (points, pairs, violations))
        seen.update(str(part.dtype).removeprefix("torch.") for part in (points, violations))
        return [pair[points[pair, 0].argmax()] for pair in pairs]

    assert check_input(winners, "tournament", [(0,), (1,)], pairs=[(0, 1)], violations=[0, 0], kind=kind, repeats=1)
    assert seen == {"float64" if "64" in kind else "float32"}
    assert "torch" in kind or library.numpy.zeros(1).dtype == "float32"


@pytest.mark.slow
def test_torch():
    torch = needs.module("torch")
    verdict = check(torch_tcd, "distance", kind="torch", max_points=140, max_objectives=10, effort=0.3)
    assert verdict, verdict.reason
    assert check(lambda x: x[~dominated(x)], "filter", kind="torch64", stages=FEW)
    assert check(lambda x: ~dominated(x.sub_(1)), "filter", kind="torch", stages=FEW).witness.fault == "modified-input"
    refusing = check(lambda x: ~dominated(x.view(-1).view(x.shape)), "filter", kind="torch", stages=FEW)
    assert "a column-major array, which it refuses" in refusing.reason

    def ignores_strides(x):
        return ~dominated(x.as_strided(x.shape, (x.shape[1], 1)))

    assert check(ignores_strides, "filter", kind="torch", stages=FEW).witness.case.layout == "column-major"
    columns = torch.tensor([[0.0, 1], [2, 3]]).T
    assert check_input(lambda x: ~dominated(x) & (x.data_ptr() == columns.data_ptr()), "filter", columns, kind="torch")
    single = check(lambda x: ~dominated(x.float()), "filter", kind="torch64", stages=["small-numbers"])
    assert "pass --kind torch." in single.reason


@pytest.mark.slow
def test_jax():
    jax = needs.module("jax")
    verdict = check(jax.jit(jax_tcd), "distance", kind="jax", max_points=140, effort=0.3)
    assert verdict, verdict.reason
    assert "shapes of input, since JAX compiles for each" in verdict.reason
    wrong = check(jax.jit(lambda x: jax_tcd(x, 2)), "distance", kind="jax64", stages=["fixed"], max_points=4).witness
    assert (len(wrong.points), replay(wrong).status) == (3, "fail")
    assert "kind='jax64'" in wrong.as_test()


@pytest.mark.slow
def test_the_command_and_the_replay(cli, tmp_path):
    needs.module("torch")
    (code := tmp_path / "mine.py").write_text("def f(x):\n    return ~(x.unsqueeze(1) > x).all(2).any(0)\n")
    saved = tmp_path / "witness.json"
    result = cli("check", f"{code}:f", "--role", "filter", "--kind", "torch", "--max-points", 8, "--out", saved)
    assert (result.code, "is kept, but is dominated" in result.out) == (1, True)
    assert "is kept, but is dominated" in cli("replay", saved, "--function", f"{code}:f").out
