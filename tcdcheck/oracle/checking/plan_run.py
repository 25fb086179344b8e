"""Takes an implementation through the plan, and keeps the record of what came of it."""

from collections.abc import Callable

from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.checking.faults import Faults
from tcdcheck.oracle.checking.scope import Scope
from tcdcheck.oracle.checking.trials import trial, under
from tcdcheck.oracle.inputs.growing_sizes import Planned
from tcdcheck.oracle.inputs.plan import Guide, planned
from tcdcheck.oracle.inputs.related_inputs import easier_to_judge
from tcdcheck.oracle.inputs.traits import option_against, traits_of
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.subjects.function import TRACED_ROWS

RETRIED = 2  # undecided answers, the first ones
_ALREADY_TRIED = ("exhaustive", "converged", "large", "guided")  # a limit only takes inputs away from these stages


class PlanRun:
    def __init__(self, exam: Examination, progress: Callable[[str, int], object]) -> None:
        self.exam, self.progress = exam, progress
        self.scope, self.faults, self.guide = Scope(exam.domain), Faults(exam), Guide(exam.subject.insight.constants)
        self._ended: set[str] = set()  # series
        self.options_help = False  # whether it passed a trial under the options that rule out its faults' traits

    def run(self, stages: list[str], seed: int, effort: float) -> None:
        for stage in stages:
            self.scope.passed[stage] += 0
            for one in planned(stage, self.exam.domain, seed, effort, self.guide):
                if one.series not in self._ended and not self.faults.skips(one.case):
                    self._put(stage, one, retry=len(self.scope.undecided) < RETRIED)
                if self.faults.enough:
                    return
        self.scope.left_out |= self.guide.untried
        self._try_the_options([stage for stage in stages if stage not in _ALREADY_TRIED], seed, effort)

    def _try_the_options(self, stages: list[str], seed: int, effort: float) -> None:
        """A fault that shows without its traits is no corner case, and then no option is offered against it."""
        domain = self.exam.domain
        options = [option_against(traits, domain.role, domain.rules) for traits, _ in self.faults.listed()]
        if not any(options) or any(fault.best.case.layout for _, fault in self.faults.listed()):
            return
        limited, others = (
            under(domain, filter(None, options)),
            [t for (t, _), o in zip(self.faults.listed(), options) if not o],
        )

        def has_another_fault(case: Case) -> bool:
            return any(map(traits_of(domain.role, case, domain.rules).issuperset, others))

        outcome = trial(self.exam, limited, stages, seed, effort, has_another_fault)
        self.options_help = outcome is True
        if isinstance(outcome, WrongAnswer):
            self.faults.add(outcome, "under a limit")

    def _put(self, stage: str, one: Planned, retry: bool) -> None:
        exam, scope, rows = self.exam, self.scope, len(one.case.points)
        exam.deadline.left()
        if not exam.pace.affords(one.case, one.share):
            scope.spared.append(rows)
            self.guide.complete &= rows > TRACED_ROWS
            return
        branches = len(exam.subject.insight.branches)
        scope.add(stage, one.case, verdict := exam.attempt(one.case))
        if len(exam.subject.insight.branches) > branches and rows <= TRACED_ROWS:
            self.guide.novel.append(one.case)
        if one.series and verdict.details.get("searched"):
            self._ended.add(one.series)
            scope.left_out[one.series] = (
                f"{one.series} in over {rows:,} points (the judge cannot guess its order of ties)"
            )
        if verdict.status == "fail":
            self.faults.add(verdict.witness, stage)
        self.progress(stage, scope.passed.total())
        for smaller in easier_to_judge(exam.domain, one.case) if retry and verdict.status == "unknown" else ():
            if not self.faults.listed():
                self._put(stage, Planned(smaller, one.share), retry=False)
