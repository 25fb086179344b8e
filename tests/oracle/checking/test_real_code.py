"""What real selection code does: constraints, infinite values, tournaments, conventions and limits."""

import json
import shlex
from functools import partial
from pathlib import Path

import brute
import correct
import needs
import numpy as np
import pytest
import tuned
from hypothesis import given, settings
from hypothesis import strategies as st

import tcdcheck
from tcdcheck import InputError, check, check_input
from tcdcheck.oracle import CONVENTIONS, LIMITS, WrongAnswer
from tcdcheck.oracle.conformance import bugs
from tcdcheck.oracle.judging.forfeits import forfeits
from tcdcheck.oracle.legality.rules import Rules

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
SMALL = {"stages": ["fixed", "general", "duplicates", "ties", "constant-objectives"], "effort": 0.3}


def deb_ranks(points, violations, read=lambda v: v):
    violations = np.array(list(map(read, violations)))
    feasible, rank = violations == 0, np.zeros(len(points), int)
    rank[feasible] = tuned.ranks(points[feasible]) if feasible.any() else 0
    first = rank[feasible].max(initial=-1) + 1
    rank[~feasible] = first + np.unique(violations[~feasible], return_inverse=True)[1]
    return rank


def survival(points, size, violations=None, measure=correct.stable, read=lambda v: v):
    rank = tuned.ranks(points) if violations is None else deb_ranks(points, violations, read)
    return np.lexsort((-by_front(points, rank, measure), rank))[:size]


def by_front(points, rank, measure):
    distance = np.zeros(len(points))
    for r in set(rank):
        distance[rank == r] = measure(points[rank == r])
    return distance


def tournament(points, pairs, sign=1, measure=correct.stable):
    rank = tuned.ranks(points)
    d = sign * by_front(points, rank, measure)
    return [min(pair, key=lambda row: (rank[row], -d[row])) for pair in pairs]


def classic(points, divisor=lambda span: span or 1):
    total = np.zeros(len(points))
    for column in points.T:
        order = np.argsort(column, kind="stable")
        total[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / divisor(np.ptp(column))
        total[order[[0, -1]]] = np.inf
    return total


def test_constraints():
    options = {"constrained": True, "stages": ["fixed", "constraints"], "effort": 0.2, "max_points": 80}
    for function, role in ((deb_ranks, "ranks"), (survival, "survival")):
        verdict = check(function, role, **options)
        assert (verdict.status, verdict.details["scope"]["infeasible"] > 100) == ("pass", True), verdict.reason
    assert "infeasible rows" in check(tuned.ranks, "ranks", stages=["fixed"]).details["scope"]["not_tried"]
    with pytest.raises(InputError, match="takes no violations"):
        check(classic, "distance", constrained=True)


@pytest.mark.parametrize("read", [lambda v: v > 0, lambda v: 0, lambda v: v * (v > 1e-9), np.float32])
@pytest.mark.slow
def test_violations_that_are_not_compared(read, tmp_path):
    witness = check(partial(deb_ranks, read=read), "ranks", constrained=True, stages=["constraints"]).witness
    assert (len(witness.points), any(witness.case.violations)) == (2, True)
    witness.save(tmp_path / "w.json")
    assert WrongAnswer.load(tmp_path / "w.json").replay().status == "fail"
    exec(witness.as_test(), scope := {"implementation": deb_ranks})
    scope["test_ranks_on_the_witness"]()
    scope["implementation"] = partial(deb_ranks, read=read)
    with pytest.raises(AssertionError, match="violation"):
        scope["test_ranks_on_the_witness"]()


@pytest.mark.slow
def test_infinity_minus_infinity():
    options = {"distance": "classic", "infinite": True, "stages": ["infinite-values"], "effort": 0.3, "max_points": 80}
    verdict = check(classic, "distance", **options)
    assert (verdict.witness.fault, "inf - inf" in verdict.reason) == ("malformed", True)
    tamed = check(lambda points: np.nan_to_num(classic(points), posinf=np.inf), "distance", **options)
    assert (tamed.status, "only finite-range defines" in tamed.reason) == ("pass", True)
    assert (
        check(partial(survival, measure=classic), "survival", conventions=["finite-range"], **options).status == "fail"
    )
    assert check(lambda p: brute.ranks(list(map(tuple, p))), "ranks", **options)
    assert check(lambda p: tuned.ranks(np.clip(p, -1e3, 1e3)), "ranks", **options).status == "fail"


def test_the_tournament():
    assert check(tournament, "tournament", **SMALL)
    assert check(partial(tournament, measure=classic), "tournament", distance="classic", **SMALL)
    verdict = check(partial(tournament, sign=-1), "tournament", **SMALL)
    assert (len(verdict.witness.case.pairs), "but row" in verdict.reason) == (1, True)
    assert check(partial(tournament, measure=classic), "tournament", **SMALL).details["fits"] == {"distance": "classic"}
    assert not check_input(lambda points, pairs: pairs[:, 0], "tournament", [(0,), (1,)], pairs=[(0, 1)])


@pytest.mark.slow
@pytest.mark.parametrize("distance", ["truthful", "classic"])
def test_a_correct_tournament_passes_the_whole_check(distance):
    measure = tuned.tcd if distance == "truthful" else classic
    verdict = check(partial(tournament, measure=measure), "tournament", distance=distance)
    assert (verdict.status, verdict.details["largest"] > 2048) == ("pass", True), verdict.reason


def deb(points):
    """Minimises, divides by m, and gives 1e14 to the best end alone."""
    total = np.zeros(len(points))
    for column in points.T:
        order = np.argsort(column, kind="stable")
        total[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / (np.ptp(column) or 1) / points.shape[1]
        total[order[0]] = np.inf
    return np.minimum(total, 1e14) if len(points) > 2 else [1e14] * len(points)


@pytest.mark.slow
def test_discovery_finds_four_conventions_at_once():
    verdict = check(deb, "distance", discover=True, stages=["exhaustive", "general"], effort=0.3)
    found = verdict.details["discovered"]
    assert (verdict.status, found["distance"], found["maximise"]) == ("pass", "classic", False)
    assert set(found["conventions"]) == {"mean", "large-infinity", "tiny-infinite", "best-end-only"}
    assert (found["gives_up"], found["call"] in verdict.reason) == (["lemma-1", "theorem-2"], True)
    assert eval(found["call"][:-1] + ", **SMALL)", {"tcdcheck": tcdcheck, "deb": deb, "SMALL": SMALL})


def test_discovery_declares_nothing_that_is_not_needed():
    found = check(partial(bugs.survivors, sequential=True), "survival", discover=True, **SMALL).details["discovered"]
    assert (found["command"], found["call"].startswith("tcdcheck.check(implementation,")) == (None, True)
    assert [found[key] for key in ("distance", "sequential", "conventions", "gives_up")] == ["truthful", True, [], []]


# The mistakes of the corpus that some library makes on purpose, with exactly what is discovered of each.
ON_PURPOSE = {
    "not-normalised": (["unnormalised"], True), "minimises": ([], False),
    "population-ranges": (["population-ranges"], True), "classic-population-ranges": (["population-ranges"], True),
    "stale-ranges": (["frozen-ranges"], True), "classic-one-end": (["best-end-only"], True),
    "reversed-sort": ([], False),  # on every input, that is the very function which a minimiser needs
}  # fmt: skip


@pytest.mark.parametrize("name", needs.quick_for(["adjacent-only"], bugs.BUGS))
def test_discovery_launders_no_bug(name):
    role, _, distance, sequential = bugs.BUGS[name]
    options = {
        "distance": distance,
        "sequential": sequential,
        "effort": 0.3,
        "stages": [*SMALL["stages"], "small-numbers"],
    }
    verdict = check(bugs.implementation(name), role, discover=True, **options)
    found = verdict.details["discovered"]
    assert verdict.status == ("pass" if name in ON_PURPOSE else "fail")
    assert not verdict or (found["conventions"], found["maximise"]) == ON_PURPOSE[name]


@pytest.mark.slow
def test_the_discovered_command_passes(cli):
    Path("mine.py").write_text("import numpy as np\n" + __import__("inspect").getsource(deb))
    result = cli(
        "check", "mine:deb", "--role", "distance", "--discover", "--max-points", 40, "--json", "--html", "p.html"
    )
    assert (result.code, result.json["direction"], len(result.json["conventions"])) == (0, "minimise", 4)
    assert cli(*shlex.split(result.json["discovered"]["command"])[1:]).code == 0


def test_a_hint_does_not_launder_nan():
    def zero_by_zero(points):
        return np.nan_to_num(classic(points, divisor=lambda span: span), nan=np.inf, posinf=np.inf)

    verdict = check(partial(survival, measure=zero_by_zero), "survival", distance="classic", **SMALL)
    assert verdict.details["fits"]["conventions"] in (["infinite-constant"], ["boundary-copies"])
    assert all(words in verdict.reason for words in ("NaN", "extremes can be lost", "--discover"))


def test_a_hint_must_fit_more_than_the_witness():
    verdict = check(lambda p: correct.stable(p) / (2 if len(p) == 3 else 1), "distance", **SMALL)
    assert (verdict.status, "fits" in verdict.details) == ("fail", False)


def three_faults(points):
    if points.shape[1] == 1:
        raise IndexError("one objective")
    distances = correct.stable(points) if np.ptp(points, axis=0).all() else np.full(len(points), np.nan)
    return np.where(distances, distances, 1)


def test_distinct_faults_are_listed_by_their_traits():
    verdict = check(three_faults, "distance", min_points=2, **SMALL)
    faults = {fault["fault"]: fault["needs"] for fault in verdict.details["faults"]}
    assert (faults["wrong"], "one objective" in faults["crash"]) == (["copies"], True)
    assert "a constant objective" in faults["malformed"]
    assert len(verdict.witness.points[0]) >= 2
    assert check(three_faults, "distance", min_objectives=2, limits=["no-copies", "no-constant-objective"], **SMALL)


@pytest.mark.parametrize(
    ("limit", "holds"),
    [
        ("size-below-rows", lambda p, size: size < len(p)),
        ("rows-twice-size", lambda p, size: len(p) == 2 * size),
        ("no-copies", lambda p, size: len(np.unique(p + 0.0, axis=0)) == len(p)),
        ("no-constant-objective", lambda p, size: np.ptp(p, axis=0).all()),
    ],
)
@pytest.mark.slow
def test_limits_are_kept_and_named_and_hide_nothing_else(limit, holds):
    def picky(points, size, measure=correct.stable):
        assert holds(points, size)
        return survival(points, size, measure=measure)

    options = {"stages": ["fixed", "general", "ties", "equal-values", "large"], "effort": 0.2, "max_points": 70}
    verdict = check(picky, "survival", limits=[limit], **options)
    assert (verdict.status, limit in verdict.reason, verdict.details["scope"]["limits"]) == ("pass", True, [limit])
    assert check(picky, "survival", stages=["fixed"]).witness.fault == "crash"
    assert check(partial(picky, measure=classic), "survival", limits=[limit], **options).witness.fault == "wrong"


@pytest.mark.parametrize(
    ("rules", "lost"),
    [
        (Rules(sequential=True), []),
        (Rules(sequential=True, conventions=("mean", "large-infinity")), []),
        (Rules(), ["mei-kept"]),
        (Rules("classic"), ["lemma-1", "theorem-2", "lemma-11", "mei-kept"]),
        (Rules("classic", True, conventions=("drop-duplicates",)), ["lemma-1", "theorem-2"]),
        (Rules(sequential=True, conventions=("infinite-constant",)), ["lemma-1", "theorem-2"]),
        (Rules(sequential=True, conventions=("boundary-copies",)), ["lemma-1", "theorem-2", "lemma-11", "mei-kept"]),
    ],
)
def test_what_conventions_cost(rules, lost):
    assert forfeits(rules) == lost


def test_help_and_docs_name_every_convention_and_limit(cli):
    shown = "".join(cli("check", "--help").out.split())
    assert all(name in shown for name in (*CONVENTIONS, *LIMITS))
    docs = "".join((needs.ROOT / "docs" / page).read_text() for page in ("judges.md", "checking.md")).lower()
    assert [name for name, text in CONVENTIONS.items() if f"| `{name}` | {text.lower()}" not in docs] == []
    assert [name for name in LIMITS if f"`{name}`" not in docs] == []


@settings(max_examples=2)
@given(st.integers(0, 9))
def test_check_inside_a_hypothesis_test(seed):
    verdict = check(correct.stable, "distance", stages=["hypothesis"], effort=0.1, seed=seed)
    assert (verdict.status, verdict.details["cases"]["hypothesis"] > 5) == ("pass", True)


def test_the_frozen_witness_of_version_3(tmp_path):
    witness = WrongAnswer.load(sample := needs.SAMPLES / "answer-3.json")
    assert (witness.case.pairs, witness.case.violations, witness.points[0][0]) == (((0, 1),), (1, 0.5), -np.inf)
    assert witness.replay().status == "fail"
    witness.save(tmp_path / "w.json")
    assert json.loads((tmp_path / "w.json").read_text()) == json.loads(sample.read_text())
