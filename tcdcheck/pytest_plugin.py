"""The pytest plugin. Every pytest run loads this module, so it imports the rest only when that is used."""

from collections.abc import Callable, Generator, Iterator, Mapping
from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Any, cast

import pytest

if TYPE_CHECKING:
    from tcdcheck.invariants import Monitor

__all__ = ["suite"]

_MONITOR = pytest.StashKey["Monitor"]()
_UNTESTED = pytest.StashKey[dict[str, str]]()


def suite(
    function: Any, role: str, *, expected_failures: Mapping[str, str] | None = None, **options: Any
) -> Callable[[str], None]:
    """Makes one pytest test for each stage of `check`. Assign the result to a name in a test module or class.

    Args:
        function: A Python function, or a `Program`.
        role: "distance", "ranks", "filter", "survival" or "tournament".
        expected_failures: Maps stages to reasons. Such a stage must fail; if it passes, its test fails.
        **options: Those of `check`.

    Examples:
        >>> import tcdcheck
        >>> test_ranks = tcdcheck.suite(tcdcheck.fast.ranks, "ranks", max_points=300)
    """
    from tcdcheck.oracle import check
    from tcdcheck.oracle.inputs.domain import Domain
    from tcdcheck.oracle.inputs.plan import BASIC, STAGES, stages_for
    from tcdcheck.oracle.judging.roles import role_named
    from tcdcheck.oracle.legality.rules import Rules
    from tcdcheck.oracle.subjects.serving import is_in_python
    from tcdcheck.reference.inputs import InputError, require_one_of

    if "inputs" in options:
        options["inputs"] = list(options["inputs"])  # each stage's check reads them
    declared = {name: options[name] for name in ("constrained", "infinite", "inputs") if name in options}
    own = stages_for(Domain(role_named(role), Rules(), in_python=is_in_python(function), **declared))
    given = options.pop("stages", None)
    stages = own if given is None else [given] if isinstance(given, str) else list(given)
    for stage in stages:
        require_one_of(stage, "a stage", STAGES)
    if (alpha := options.pop("uniform_ties", None)) is not None:
        stages.append("uniform-ties")
    if not stages:
        raise InputError("the suite has no stage, so it would test nothing")
    marks = {}
    for stage, reason in (expected_failures or {}).items():
        require_one_of(stage, "an expected failure", stages)
        marks[stage] = pytest.mark.xfail(reason=reason, strict=True, raises=AssertionError)

    @pytest.mark.parametrize("stage", [pytest.param(stage, marks=marks.get(stage, ())) for stage in stages])
    def test(*given: Any, **named: Any) -> None:
        __tracebackhide__ = True
        stage = named["stage"] if "stage" in named else given[-1]
        if not isinstance(stage, str):
            pytest.fail("a suite needs pytest's parameters, which a unittest.TestCase cannot take", pytrace=False)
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

    # In a class, pytest takes the first parameter for `self`. Elsewhere it fills it with its own fixture.
    signature = Signature([Parameter(name, Parameter.POSITIONAL_OR_KEYWORD) for name in ("request", "stage")])
    vars(test).update(__signature__=signature, __test__=True)
    return cast(Callable[[str], None], test)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "tcd_monitor(**options): the arguments of the tcd_monitor fixture's Monitor")


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(obj: Any) -> None:
    """pytest would not look behind `staticmethod` for the sign that a conjecture or a suite is a test."""
    if type(obj) is staticmethod and "__signature__" in (own := getattr(obj.__func__, "__dict__", {})):
        vars(obj).update(__test__=own.get("__test__", False))


@pytest.fixture
def tcd_monitor(request: pytest.FixtureRequest) -> Iterator["Monitor"]:
    """A `tcdcheck.Monitor`. The test fails unless its verdict is a pass.

    The closest marker gives its arguments, but what any marker requires is required.
    """
    from tcdcheck.invariants.monitor import Monitor, several

    markers = list(request.node.iter_markers("tcd_monitor"))
    required = [claim for marker in markers for claim in several(marker.kwargs.get("require", ()), "require")]
    monitor = Monitor(*markers[0].args, **{**markers[0].kwargs, "require": required}) if markers else Monitor()
    request.node.stash[_MONITOR] = monitor
    yield monitor
    if _UNTESTED in request.node.stash and not (verdict := monitor.verdict()):  # it passed, and then saw more
        pytest.fail(f"tcd_monitor, after the test: {verdict}", pytrace=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, None, None]:
    yield
    if _MONITOR not in item.stash:
        if any(marker.name == "tcd_monitor" for marker in item.own_markers):
            pytest.fail("the test is marked tcd_monitor, but does not use that fixture", pytrace=False)
        return
    if not (verdict := item.stash[_MONITOR].verdict()):
        pytest.fail(f"tcd_monitor: {verdict}", pytrace=False)
    item.stash[_UNTESTED] = verdict.details["untested"]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    """The report carries the claims to the summary, which under xdist is written by another process."""
    report = yield
    if report.when == "call" and _UNTESTED in item.stash:
        vars(report)["tcd_untested"] = item.stash[_UNTESTED]
    return report


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """Says which central claims a green test with `tcd_monitor` did not assert."""
    passed = terminalreporter.stats.get("passed", ())
    monitored = {report.nodeid: report.tcd_untested for report in passed if hasattr(report, "tcd_untested")}
    lacking: dict[tuple[str, str], list[str]] = {}
    for test, untested in sorted(monitored.items()):
        for claim_and_need in untested.items():
            lacking.setdefault(claim_and_need, []).append(test)
    if lacking:
        terminalreporter.section("tcdcheck: claims that were not put to the test", yellow=True)
    for (claim, need), tests in lacking.items():
        more = f" and {len(tests) - 1} more" * (len(tests) > 1)
        elsewhere = " Another test did assert it." * any(claim not in untested for untested in monitored.values())
        terminalreporter.line(f"{claim}, in {tests[0]}{more}: it needs {need}.{elsewhere}")
