"""Whether one well-formed answer is legal. The search proposes certificates, and only the checker makes a pass."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from tcdcheck.explore.ties import TooManyOrders
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.roles import Role
from tcdcheck.oracle.legality.checker import NeedsCertificate, Rejected
from tcdcheck.oracle.legality.question import Case, Explanation
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.oracle.search.clock import BUDGET, Clock, OutOfTime
from tcdcheck.oracle.search.guesses import Claimed

_UNDEFINED = (
    "the checker accepts all but the distances, and nothing more is required, "
    "since only the convention finite-range defines distances beside infinite values"
)
BASES = {True: " (confirmed by the checker)", False: " (by the search's bounds)"}


def decide(
    role: Role,
    case: Case,
    answer: list[Any],
    rules: Rules,
    budget: float | Clock = BUDGET,
    claimed: Claimed | None = None,
) -> Verdict:
    """`details["confirmed"]` says of a fail whether it needs no trust in the search. `confirmed` can make it so."""
    clock, verdicts = budget if isinstance(budget, Clock) else Clock(budget), []
    for reading in _readings(role, case, rules):
        verdicts.append(_decide(role, case, answer, reading, clock, claimed or Claimed()))
        if verdicts[-1]:
            break
    return min(verdicts, key=lambda verdict: ("pass", "unknown", "fail").index(verdict.status))


def confirmed(verdict: Verdict, role: Role, case: Case, answer: list[Any], rules: Rules) -> Verdict:
    """A fail once the checker has seen every certificate, if they are few. Its reason then says what it rests on."""
    if verdict.status != "fail":
        return verdict
    sure = verdict.details["confirmed"]
    try:
        for reading in () if sure else _readings(role, case, rules):
            if accepted := _first_accepted(role, case, answer, reading, role.every(case, reading, answer), set()):
                return accepted
        sure = True
    except TooManyOrders:
        pass
    return replace(verdict, reason=verdict.reason + BASES[sure], details={**verdict.details, "confirmed": sure})


def _readings(role: Role, case: Case, rules: Rules) -> list[Rules]:
    rules = replace(rules, sequential=False) if rules.sequential and not role.selects else rules
    return rules.readings() if role.measures and not case.finite else [rules]


def _decide(role: Role, case: Case, answer: list[Any], rules: Rules, clock: Clock, claimed: Claimed) -> Verdict:
    try:
        return _checked(role, case, answer, rules, None)
    except NeedsCertificate:
        assert role.search is not None
    except Rejected as rejection:
        return _wrong(rejection, by_the_checker=True)
    suspects: set[int] = set()
    try:
        likely = role.guesses(case, rules, answer, claimed, clock)
        if accepted := _first_accepted(role, case, answer, rules, likely, suspects, clock):
            return accepted
        found = role.search(case, rules, answer, claimed, clock, suspects)
    except OutOfTime:
        return Verdict("unknown", f"neither explained nor refuted within the budget of {clock.seconds:.3g} s")
    except Rejected as refutation:
        return _wrong(refutation, by_the_checker=False)
    try:
        return _checked(role, case, answer, rules, found)
    except Rejected as rejection:
        return Verdict("unknown", f"the checker rejects what the search found ({rejection}); this is a bug in tcdcheck")


def _first_accepted(
    role: Role, case: Case, answer: list[Any], rules: Rules, some: Iterable[Explanation], suspects: set[int],
    clock: Clock | None = None,
) -> Verdict | None:  # fmt: skip
    """Adds the rows at which the others are rejected to `suspects`."""
    for certificate in some:
        try:
            return _checked(role, case, answer, rules, certificate)
        except Rejected as rejection:
            suspects.update(rejection.rows)
        if clock is not None:
            clock.tick()
    return None


def _checked(role: Role, case: Case, answer: list[Any], rules: Rules, certificate: Explanation | None) -> Verdict:
    """The one place where a pass is made. Raises `Rejected`."""
    defined = role.check(case, rules, answer, certificate)
    details = {} if certificate is None else {"explanation": replace(certificate, checked_by_reference=True)}
    if not defined:
        return Verdict("pass", _UNDEFINED, details={**details, "distances_undefined": True})
    how = "whatever the order of ties" if certificate is None else "with admissible tie orders that explain it"
    return Verdict("pass", f"the checker accepts it, {how}", details=details)


def _wrong(rejection: Rejected, by_the_checker: bool) -> Verdict:
    details = {"fault": "wrong", "rows": rejection.rows, "confirmed": by_the_checker}
    return Verdict("fail", rejection.reason, details=details)
