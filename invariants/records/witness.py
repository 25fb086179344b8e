"""A violation with the step that shows it: saved, loaded and confirmed."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from typing import Any, Self

import msgspec

from tcdcheck.invariants.catalogue import REPLAYABLE, as_invariant
from tcdcheck.invariants.invariant import Invariant, Violation
from tcdcheck.invariants.records.steps import StepRecord, from_record, to_record
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.reference.crowding import DISTANCES, Crowding
from tcdcheck.reference.inputs import InputError, Number, Vector, is_finite
from tcdcheck.reference.orders import Orders, correlated
from tcdcheck.reference.selection import measurement, survival
from tcdcheck.reference.step import Step
from tcdcheck.storage.files import PathLike, parse_versioned, read_text, write_json
from tcdcheck.storage.notation import Encoded, decode, encode

# Version 2 adds the step's `resorted`, 3 infinite values, and 4 `earlier`. The lowest that holds a witness is written.
FORMAT, VERSION = "tcdcheck-witness", 4


class _ViolationRecord(msgspec.Struct):
    message: str
    row: int | None = None
    vector: list[Encoded] | None = None
    values: dict[str, Encoded] = {}


class _WitnessRecord(msgspec.Struct, kw_only=True):
    format: str
    version: int
    claim: str
    dropped: list[str] = []
    constants: dict[str, Encoded] = {}
    violation: _ViolationRecord
    source: str = "recorded"
    context: dict[str, Any] = {}
    step: StepRecord
    earlier: list[StepRecord] | msgspec.UnsetType = msgspec.UNSET


@dataclass(frozen=True)
class Witness:
    claim: str
    violation: Violation
    step: Step
    dropped: tuple[str, ...] = ()
    constants: Mapping[str, Number] = field(default_factory=dict)
    # "reference" promises that the reference takes this very step, and replay holds it to that; "variant" promises
    # the same with another distance. A "recorded" step, or an "excerpt" of one, is taken as it stands.
    source: str = "recorded"
    context: Mapping[str, Any] = field(default_factory=dict)  # plain JSON data on where the step came from
    earlier: tuple[Step, ...] = ()  # the steps of the run before it, if a rule that keeps state needs them

    @classmethod
    def of(
        cls, invariant: Invariant | str, violation: Violation, step: Step, source: str = "recorded", **context: Any
    ) -> Self:
        invariant = as_invariant(invariant)
        return cls(invariant.id, violation, step, invariant.dropped, invariant.constants, source, context)

    def __str__(self) -> str:
        without = f" (without {', '.join(self.dropped)})" if self.dropped else ""
        return f"{self.claim}{without} is violated in generation {self.step.generation}: {self.violation.message}"

    def to_json(self) -> Any:
        """The contents of the witness file, as plain lists and dicts."""
        v = self.violation
        vector = None if v.vector is None else list(map(encode, v.vector))
        record = _WitnessRecord(
            format=FORMAT,
            version=4 if self.earlier else 3 if not is_finite(self.step.values) else 2 if self.step.resorted else 1,
            claim=self.claim,
            dropped=list(self.dropped),
            constants={name: encode(value) for name, value in self.constants.items()},
            violation=_ViolationRecord(v.message, v.row, vector, {k: encode(x) for k, x in v.values.items()}),
            source=self.source,
            context=dict(self.context),
            step=to_record(self.step),
            earlier=list(map(to_record, self.earlier)) or msgspec.UNSET,
        )
        return msgspec.to_builtins(record)

    def save(self, path: PathLike) -> None:
        write_json(path, self.to_json())

    @classmethod
    def load(cls, path: PathLike) -> Self:
        return cls.parse(read_text(path), str(path))

    @classmethod
    def parse(cls, data: bytes, place: str = "the witness") -> Self:
        record = parse_versioned(data, _WitnessRecord, FORMAT, VERSION, place)
        v = record.violation
        try:
            vector = None if v.vector is None else tuple(map(decode, v.vector))
            violation = Violation(v.message, v.row, vector, {k: decode(x) for k, x in v.values.items()})
            constants = {name: decode(value) for name, value in record.constants.items()}
            step, earlier = from_record(record.step), tuple(map(from_record, record.earlier or ()))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        return cls(
            record.claim, violation, step, tuple(record.dropped), constants, record.source, record.context, earlier
        )

    def invariant(self, base: Invariant | str | None = None) -> Invariant:
        """The claim as this witness reads it. `base` supplies a claim that is not built in."""
        base = base or REPLAYABLE.get(self.claim)
        if base is None:
            raise InputError(f"the witness is about {self.claim!r:.60}, which is not a built-in claim; name its file")
        return as_invariant(base).variant(drop=self.dropped, constants=self.constants)

    def replay(self, invariant: Invariant | str | None = None, crowding: Crowding | None = None) -> Verdict:
        """Works the violation out afresh: `fail` confirms it, and `unknown` says why it is not confirmed."""
        invariant, step = self.invariant(invariant), self.step
        if unmet := invariant.unmet(step):
            return Verdict("unknown", f"not confirmed: the step does not meet the hypothesis that {unmet.text}")
        if any(Counter(a.population) - Counter(b.combined) for a, b in pairwise((*self.earlier, step))):
            return Verdict("unknown", "not confirmed: its steps do not follow each other")
        found = list(invariant.conclude(step))
        if not found:
            return Verdict("unknown", f"not confirmed: the step does not violate {self.claim}")
        reproduced = reference_takes(step, crowding or DISTANCES.get(step.distance))
        if not reproduced and (self.source == "reference" or (self.source == "variant" and crowding is not None)):
            return Verdict("unknown", "not confirmed: given the same choices, the reference takes another step")
        how = "the step, as it was recorded, violates the claim"
        if reproduced:
            how = "given the same tie orders and tie removals, the reference takes this step"
            if step.distance != "classic" and not is_correlated(step):
                how += " (the orders are not correlated)"
        violation = next((v for v in found if v.vector == self.violation.vector), found[0])
        return Verdict("fail", f"confirmed: {how}", replace(self, violation=violation), {"reproduced": reproduced})


def is_correlated(step: Step) -> bool:
    """Whether each family of orders that the step records lists copies alike."""

    def left(number: int) -> list[Vector]:
        return [step.combined[row] for row in step.critical or () if row not in (step.removals or ())[:number]]

    return all(correlated(left(number), orders) for number, orders in ((0, step.orders or ()), *(step.resorted or ())))


class _IllegalChoice(Exception):
    pass


def reference_takes(step: Step, crowding: Crowding | None) -> bool:
    """Whether the reference, given the step's orders and removals as its choices, produces the same record."""
    orders, script, numbers = step.orders, iter(step.removals or ()), count(1)
    if crowding is None or orders is None or not is_finite(step.values):
        return False

    def sort(front: tuple[Any, ...]) -> Any:
        if front != tuple(step.combined[row] for row in step.critical or ()):
            raise _IllegalChoice
        return orders

    def pick(tied: list[int]) -> int:
        if (row := next(script, -1)) not in tied:
            raise _IllegalChoice
        return row

    def sort_again(rest: tuple[Any, ...], kept: Orders) -> Orders:
        return dict(step.resorted or ()).get(next(numbers), kept)

    try:
        if step.removals is None:
            again = measurement(step.combined, crowding, sort(step.combined))
        else:
            again = survival(
                step.combined,
                step.size,
                crowding,
                sequential=step.sequential,
                pick=pick,
                sort=sort,
                sort_again=sort_again,
            )
    except _IllegalChoice:
        return False
    fields = ("survivors", "critical", "distances", "removals", "updates")
    return all(getattr(again, name) == getattr(step, name) for name in fields)
