"""What an invariant is: named hypotheses and a conclusion, all about one step."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Self

from tcdcheck.invariants.verdict import Status
from tcdcheck.reference.inputs import InputError, Number, Vector, as_number
from tcdcheck.reference.step import Step


@dataclass(frozen=True)
class Violation:
    """How a step breaks a conclusion."""

    message: str
    row: int | None = None  # the individual, as a row of R_t
    vector: Vector | None = None
    values: Mapping[str, Number] = field(default_factory=dict)  # the exact quantities behind the message


@dataclass(frozen=True)
class Hypothesis:
    """A condition on a step. One that is not `droppable` is needed to state the conclusion at all."""

    name: str
    text: str
    holds: Callable[[Step], bool]
    droppable: bool = True
    remedy: str = ""  # how a monitored run can meet it


@dataclass(frozen=True)
class Invariant:
    """Whenever all `hypotheses` hold, `violations(step, **constants)` is empty."""

    id: str
    statement: str
    hypotheses: tuple[Hypothesis, ...]
    violations: Callable[..., Iterable[Violation]]
    # Whether the step gave the conclusion a chance to fail. This guards against vacuous passes.
    decisive: Callable[[Step], bool] = lambda step: True
    constants: Mapping[str, Number] = field(default_factory=dict)
    dropped: tuple[str, ...] = ()
    margin: Callable[[Step], float] | None = None  # for a search: larger is nearer to a violation
    at_stake: str = "a step in which it can fail"  # `decisive`, in words
    of_distances: bool = False  # whether it speaks of the distances of any rows, so that nobody need be removed
    ignores_copies: bool = False  # whether, under tCD on OneMinMax, only the set of values matters to it
    needs_values_of: str = ""  # the hypothesis without which it cannot be told from the survivors alone

    def unmet(self, step: Step) -> Hypothesis | None:
        for hypothesis in self.hypotheses:
            if hypothesis.name not in self.dropped and not hypothesis.holds(step):
                return hypothesis
        return None

    def violation(self, step: Step) -> Violation | None:
        """The first violation, if the hypotheses hold and there is one."""
        return None if self.unmet(step) else next(self.conclude(step), None)

    def conclude(self, step: Step) -> Iterator[Violation]:
        return iter(self.violations(step, **self.constants))

    def variant(self, *, drop: Iterable[str] = (), constants: Mapping[str, Number] | None = None) -> Self:
        """The same invariant without some hypotheses, or with other constants."""
        dropped = tuple(dict.fromkeys([*self.dropped, *drop]))
        for kind, given, known in (
            ("hypothesis to drop", dropped, [h.name for h in self.hypotheses if h.droppable]),
            ("constant", constants or {}, list(self.constants)),
        ):
            for name in given:
                if name not in known:
                    raise InputError(f"{self.id} has no {kind} named {name!r}; it has {', '.join(known) or 'none'}")
        changed = {name: Fraction(as_number(value, name)) for name, value in (constants or {}).items()}
        return replace(self, dropped=dropped, constants={**self.constants, **changed})


@dataclass
class Tally:
    """What became of the steps that one invariant saw."""

    checked: int = 0
    decisive: int = 0
    violated: int = 0
    not_applicable: Counter[str] = field(default_factory=Counter)  # by the first unmet hypothesis

    def __bool__(self) -> bool:
        return self.status == "pass"

    def record(self, invariant: Invariant | str, step: Step) -> Violation | None:
        if isinstance(invariant, str):
            from tcdcheck.invariants.catalogue import as_invariant

            invariant = as_invariant(invariant)
        if unmet := invariant.unmet(step):
            self.not_applicable[unmet.name] += 1
            return None
        violation = next(invariant.conclude(step), None)
        self.checked += 1
        self.decisive += violation is not None or invariant.decisive(step)
        self.violated += violation is not None
        return violation

    def add(self, other: "Tally") -> None:
        self.checked += other.checked
        self.decisive += other.decisive
        self.violated += other.violated
        self.not_applicable += other.not_applicable

    @property
    def status(self) -> Status:
        """A pass needs at least one step that had something to decide."""
        return "fail" if self.violated else "pass" if self.decisive else "unknown"
