"""The options of a hunt, and all that follows from them: what is claimed, of whom, and where."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

from tcdcheck.explore.shrinking import Rows
from tcdcheck.explore.ties import remembering
from tcdcheck.invariants.invariant import Invariant
from tcdcheck.invariants.records.steps import tolerance_for
from tcdcheck.invariants.records.witness import is_correlated
from tcdcheck.invariants.width import known_width, width
from tcdcheck.oracle.subjects.black_box import Rule
from tcdcheck.oracle.subjects.loading import guarded, is_python_name, load, load_function
from tcdcheck.reference.crowding import Crowding
from tcdcheck.reference.dominance import nondominated_values
from tcdcheck.reference.inputs import Direction, InputError, Number, Vector, as_integer, as_list, require_one_of
from tcdcheck.reference.problems import BENCHMARKS, Problem, problem
from tcdcheck.reference.step import Step
from tcdcheck.storage.files import PathLike
from tcdcheck.theorem_checks.claims import CLAIMS
from tcdcheck.theorem_checks.hunting.conjectures import Conjecture
from tcdcheck.theorem_checks.hunting.levels import Level, size_by
from tcdcheck.theorem_checks.hunting.variant_distances import crowding_for

ENGINES = ("enumeration", "hypothesis", "local")
# Hypotheses about the algorithm rather than the step. Every claim about NSGA-II-T has them.
OF_THE_ALGORITHM = {"truthful": "the distance is tCD", "correlated": "copies are sorted alike in all objectives"}
MAX_VALUES = 5000  # of a problem whose length the hunt chooses


def droppable(invariant: Invariant) -> dict[str, str]:
    return OF_THE_ALGORITHM | {h.name: h.text for h in invariant.hypotheses if h.droppable}


def resolve(claim: str | Conjecture) -> tuple[Invariant, Mapping[str, Any]]:
    """The claim's invariant, and the options of `hunt` that it brings along."""
    found = load(claim) if isinstance(claim, str) and is_python_name(claim) else claim
    if isinstance(found, Conjecture):
        return found.invariant, found.options
    if found is not claim:
        raise InputError(f"{claim} is not a conjecture; decorate it with @tcdcheck.conjecture()")
    require_one_of(claim, "the claim to hunt", [c.id for c in CLAIMS.values() if c.huntable])
    known = CLAIMS[str(claim)]
    assert known.invariant is not None
    return known.invariant, known.hunt


def for_any_rule(invariant: Invariant) -> Invariant:
    """Without its hypotheses on how NSGA-II selects."""
    if {"distances-known", "updates-known"} & {h.name for h in invariant.hypotheses}:
        raise InputError(
            f"{invariant.id} is about distances, which a survival rule does not show; use `check` for those"
        )
    if invariant.needs_values_of in invariant.dropped:
        raise InputError("off OneMinMax, a rule's answer does not show the tCDs; hunt lemma-11-general instead")
    own = [h.name for h in invariant.hypotheses if h.name in ("truthful", "sequential") and h.droppable]
    return invariant.variant(drop=own)


@dataclass(frozen=True)
class Question:
    """Without `problems`, populations are arbitrary integer vectors, and have from N+1 to 2N rows.

    Dominated points can fill such a population up to 2N. On a problem it has exactly 2N rows.
    """

    claim: str | Conjecture | Invariant
    drop: tuple[str, ...] = ()  # a pass needs steps that are outside each of these hypotheses
    constants: tuple[tuple[str, Number], ...] = ()
    distance: str | Callable[..., Any] | Crowding | None = None
    sequential: bool | None = None
    problem: str | Callable[..., Any] | tuple[Problem, ...] | None = None
    n: int | None = None
    m: int | None = None
    k: int | None = None
    size: str | int | None = None
    max_n: int | None = None
    max_rows: int | None = None
    max_value: int | None = None
    survival: Rule | None = None
    maximise: Direction = True
    deterministic: bool = False
    kind: str = "float64"
    timeout: float = 5.0
    # No task's result depends on the rest, so a checkpoint does not ask for the same.
    engines: tuple[str, ...] = field(default=ENGINES, repr=False)
    seed: int = field(default=0, repr=False)
    budget: float = field(default=30.0, repr=False)
    workers: int | None = field(default=1, repr=False)
    scheduler: str | None = field(default=None, repr=False)
    checkpoint: PathLike | None = field(default=None, repr=False)

    @classmethod
    def of(cls, claim: str | Conjecture, given: Mapping[str, Any]) -> "Question":
        """With the options that the claim brings along, unless they are given."""
        own = resolve(claim)[1]
        options = {**own, **given}
        for name in options:
            require_one_of(name, "an option of hunt", OPTIONS)
        for name, most in {"n": 1000, "m": 100, "k": 1000, "max_n": 1000, "max_rows": 200, "max_value": 200}.items():
            options |= {name: as_integer(options[name], name, 1, most)} if name in options else {}
        if isinstance(size := options.get("size"), str) and size.isascii() and size.isdigit():
            options["size"] = as_integer(int(size[:9]), "size", 1, 1000)
        if not isinstance(maximise := options.get("maximise", True), bool):
            maximise = tuple(as_list(maximise, "maximise"))
            options |= {"maximise": maximise, "m": options.get("m", len(maximise))}
        options |= {
            "drop": tuple(dict.fromkeys([*_names(own.get("drop", ())), *_names(given.get("drop", ()))])),
            "constants": tuple(dict(given.get("constants") or own.get("constants", ())).items()),
            "engines": _names(options.get("engines") or ENGINES),
            "seed": as_integer(options.get("seed", 0), "seed", 0),
        }
        (question := cls(claim, **options))._require_sense()
        return question

    def _require_sense(self) -> None:
        for engine in self.engines:
            require_one_of(engine, "an engine", ENGINES)
        size_by(str(self.size or 1), 1, 1)
        of_a_rule, of_nsga2 = self.survival is not None, self.distance or self.sequential is not None
        for is_wrong, why in (
            (not self.budget > 0, f"the budget must be above 0 seconds, not {self.budget}"),
            (self.n and self.max_n, "give n or max_n, not both"),
            (
                of_a_rule and (self.scheduler or self.checkpoint),
                "a hunt against a survival rule takes no scheduler and no checkpoint",
            ),
            (
                of_a_rule and (of_nsga2 or {*self.drop} & {*OF_THE_ALGORITHM, "sequential"}),
                "a survival rule selects in its own way, so it takes no distance and no kind of removal",
            ),
            (
                not of_a_rule and (self.deterministic or self.maximise is not True),
                "the direction and `deterministic` describe a survival rule, but none is given",
            ),
        ):
            if is_wrong:
                raise InputError(why)

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the options travel to a worker, which works out the rest once."""
        return _remembered, tuple(getattr(self, one.name) for one in fields(self))

    @cached_property
    def crowding(self) -> Crowding:
        if isinstance(self.distance, Crowding):
            return self.distance
        return remembering(crowding_for(self.distance or ("classic" if "truthful" in self.drop else "truthful")))

    @cached_property
    def invariant(self) -> Invariant:
        if isinstance(self.claim, Invariant):
            return self.claim
        base = resolve(self.claim)[0]
        for name in self.drop:
            require_one_of(name, f"a hypothesis of {base.id} to drop", droppable(base))
        drop = {*self.drop, *["truthful"] * (self.crowding.name != "truthful")}
        changed = base.variant(drop=[h.name for h in base.hypotheses if h.name in drop], constants=dict(self.constants))
        return changed if self.survival is None else for_any_rule(changed)

    @cached_property
    def hypotheses(self) -> set[str]:
        return {h.name for h in self.invariant.hypotheses} - set(self.invariant.dropped)

    @property
    def correlated(self) -> bool:
        return "correlated" not in self.drop and self.crowding.name != "classic"

    @property
    def built_in(self) -> bool:
        """Whether the reductions of `ties` and `populations` are known to suit the invariant."""
        return isinstance(self.claim, Invariant) or (isinstance(self.claim, str) and self.claim in CLAIMS)

    @cached_property
    def selections(self) -> tuple[bool, ...]:
        """The values of `sequential`; none for a claim about distances alone."""
        if self.sequential is not None:
            return (self.sequential,)
        if self.hypotheses & {"sequential", "updates-known"}:
            return (True,)
        return () if self.invariant.of_distances else (False, True)

    @property
    def objectives(self) -> range:
        m = self.m or (2 if "two-objectives" in self.hypotheses else None)
        return range(m or 1 + (self.survival is not None), (m or 4) + 1)

    @property
    def finite(self) -> bool:
        """Whether the user stated all the bounds, so that finishing them is a pass."""
        of_vectors = self.max_rows and self.max_value and len(self.objectives) == 1
        return bool(self.n or self.max_n if self.problems else of_vectors)

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        """One for each length. Those that the problem refuses are left out."""
        source: Any = self.problem or ("omm" if "omm" in self.hypotheses else ())
        if isinstance(source, tuple):
            if not source and (self.n or self.max_n or self.k):
                raise InputError("n, max_n and k need a problem")
            return source
        if isinstance(source, str) and not is_python_name(source):
            require_one_of(source, "the problem", BENCHMARKS)
        elif isinstance(source, str):
            source = load_function(source)
        else:
            source = guarded(source, getattr(source, "__name__", "function"))
        found, refusal = [], None
        for n in [self.n] if self.n else range(1, (self.max_n or 16) + 1):
            try:
                candidate = problem(source, n=n, m=self.m, k=self.k)
            except InputError as error:
                refusal = error
                continue
            if not (self.n or self.max_n) and len(candidate.values) > MAX_VALUES:
                break
            found.append(candidate)
        if not found:
            raise refusal or InputError("the problem has too many values; give n")
        return tuple(found)

    @cached_property
    def levels(self) -> list[Level]:
        """By growing cost, so each comes after all that are within it."""
        if not (levels := list(self._levels())):
            raise InputError("the size is below 1 for every problem in question")
        return sorted(levels, key=lambda level: (level.populations * level.rows**4, level.shape))

    def _levels(self) -> Iterator[Level]:
        most = self.max_rows or (2 * self.size if isinstance(self.size, int) else 24)
        for one in self.problems:
            widest = known_width(one)
            if self.size is not None:
                sizes = [size_by(str(self.size), widest, len(one.front))]
            elif "width" in self.hypotheses:
                sizes = [size_by("width", widest, 0) + more for more in (0, 1)]
            else:
                sizes = list(range(1, min(widest or most, most) + 2))
            yield from (Level(2 * size, one) for size in sizes if size >= 1)
        if not self.problems:
            shapes = product(range(1, most + 1), self.objectives, range(1, (self.max_value or 12) + 1))
            yield from (Level(rows, None, m, top) for rows, m, top in shapes)

    def required(self, level: Level) -> list[Vector]:
        """The values that a population must have to meet the hypotheses."""
        values = level.problem.values if level.problem and "extremes" in self.hypotheses else ()
        return [min(values), max(values)] if values else []

    @property
    def sorts_anew(self) -> bool:
        """The judges allow it, so only a hypothesis can rule it out."""
        return "orders-kept" not in self.hypotheses

    def is_outside(self, step: Step, name: str) -> bool:
        """Whether the step does not meet a hypothesis that was dropped."""
        if name == "correlated":  # the classic distance never had it
            return step.distance == "classic" or not is_correlated(step)
        own = [h for h in self.invariant.hypotheses if h.name == name]
        return not own[0].holds(step) if own else step.distance != "truthful"

    def sizes(self, rows: Rows, problem: Problem | None) -> list[int]:
        """The N with which these rows are a case."""
        count = len(rows)
        if problem is not None:
            fits = count % 2 == 0 and (
                self.size is None or size_by(str(self.size), known_width(problem), len(problem.front)) == count // 2
            )
            return [count // 2] * fits
        sizes = range((count + 1) // 2, count) if self.selections else [count]
        if self.size is None or not self.selections:
            return list(sizes)
        wanted = size_by(str(self.size), width(rows), len(nondominated_values(rows)))
        return [wanted] * (wanted in sizes)

    def placed(self, step: Step, problem: Problem | None) -> Step:
        """The step with what is known of its problem. Arbitrary vectors are a problem of their own."""
        floats = (*(step.distances or ()), *(d for update in step.updates or () for _, d in update))
        if problem is None:
            return replace(step, pareto=frozenset(nondominated_values(step.values)), tolerance=tolerance_for(floats))
        return replace(step, pareto=problem.front, width=known_width(problem), tolerance=tolerance_for(floats))


OPTIONS = [one.name for one in fields(Question)][1:]


@lru_cache(maxsize=4)
def _remembered(*options: Any) -> Question:
    return Question(*options)


def _names(given: Any) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
