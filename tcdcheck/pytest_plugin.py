"""The pytest plugin. Every pytest run loads this module, so it imports the rest only when that is used."""

from collections.abc import Callable, Generator, Mapping
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from tcdcheck.invariants import Monitor

__all__ = ["suite"]

_MONITOR = pytest.StashKey["Monitor"]()


def suite(
    function: Any, role: str, *, expected_failures: Mapping[str, str] | None = None, **options: Any
) -> Callable[[str], None]:
    """Makes one pytest test for each stage of `check`. Assign the result to a name that starts with `test_`.

    Args:
        function: A Python function, or a `Program`.
        role: "distance", "ranks", "survival" or "tournament".
        expected_failures: Maps stages to reasons. Such a stage must fail; if it passes, its test fails.
        **options: Those of `check`.

    Examples:
        >>> import tcdcheck
        >>> test_ranks = tcdcheck.suite(tcdcheck.fast.ranks, "ranks", max_points=300)
    """
    from tcdcheck.oracle import check
    from tcdcheck.oracle.driving.stages import BASIC, stages_for
    from tcdcheck.reference.inputs import require_one_of

    stages = list(
        options.pop("stages", stages_for(role, options.get("constrained", False), options.get("infinite", False)))
    )
    if (alpha := options.pop("uniform_ties", None)) is not None:
        stages.append("uniform-ties")
    marks = {}
    for stage, reason in (expected_failures or {}).items():
        require_one_of(stage, "an expected failure", stages)
        marks[stage] = pytest.mark.xfail(reason=reason, strict=True, raises=AssertionError)

    @pytest.mark.parametrize("stage", [pytest.param(stage, marks=marks.get(stage, ())) for stage in stages])
    def test(stage: str) -> None:
        __tracebackhide__ = True
        part: dict[str, Any] = (
            {"stages": ["fixed"], "uniform_ties": alpha} if stage == "uniform-ties" else {"stages": [stage]}
        )
        verdict = check(function, role, **part, **options)
        if stage not in (*BASIC, "uniform-ties") and verdict.status == "unknown" and not verdict.details["undecided"]:
            pytest.skip(f"no input of the stage {stage} is within the limits that were set")
        if verdict.status == "unknown":  # neither a pass nor the failure that may be expected
            pytest.fail(str(verdict), pytrace=False)
        if verdict.status == "fail":
            small = verdict.witness and not verdict.witness.is_large
            raise AssertionError(f"{verdict.reason}\n\n{verdict.details['test'] if small else ''}")

    return test


def pytest_pycollect_makeitem(collector: pytest.Module | pytest.Class, name: str, obj: Any) -> pytest.Function | None:
    """A conjecture in a test module is a test. A hunt that ends in `unknown` is skipped, with what it covered."""
    if type(obj).__module__ != "tcdcheck.theorem_checks.hunting.conjectures":
        return None

    def test() -> None:
        from tcdcheck.theorem_checks import hunt

        verdict = hunt(obj, budget=obj.budget)
        if verdict.status == "unknown" and obj.expected == "pass":
            pytest.skip(str(verdict))
        if verdict.status != obj.expected:
            rows = (
                f"\nR = {list(verdict.witness.step.combined)}, N = {verdict.witness.step.size}"
                if verdict.witness
                else ""
            )
            pytest.fail(f"expected {obj.expected}, but got {verdict}{rows}", pytrace=False)

    return pytest.Function.from_parent(collector, name=name, callobj=test)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "tcd_monitor(**options): the arguments of the tcd_monitor fixture's Monitor")


@pytest.fixture
def tcd_monitor(request: pytest.FixtureRequest) -> "Monitor":
    """A `tcdcheck.Monitor`. The test fails if it saw a violation, or never had anything to decide."""
    from tcdcheck.invariants import Monitor

    marker = request.node.get_closest_marker("tcd_monitor")
    monitor = request.node.stash[_MONITOR] = Monitor(*marker.args, **marker.kwargs) if marker else Monitor()
    return monitor


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, None, None]:
    yield
    if _MONITOR in item.stash and not (verdict := item.stash[_MONITOR].verdict()):
        pytest.fail(f"tcd_monitor: {verdict}", pytrace=False)
