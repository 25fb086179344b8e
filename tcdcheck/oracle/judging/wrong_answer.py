"""The witness against an implementation: an input, and what it did with it."""

import math
import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

import msgspec

from tcdcheck.invariants.records.steps import encode_vectors
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.answers import ROLES, Case, well_formed
from tcdcheck.oracle.judging.explanation import Reference
from tcdcheck.oracle.judging.legality import decide, expected_ranks
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.inputs import InputError, as_vectors, require_one_of
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.selection import select
from tcdcheck.storage.files import PathLike, parse_versioned, read_text, write_json
from tcdcheck.storage.notation import Encoded, decode, encode, show_decimal, show_vector

FORMAT, VERSION = "tcdcheck-answer", 1
Fault: TypeAlias = Literal["wrong", "malformed", "modified-input", "crash", "hang"]
_TITLES = {"wrong": "wrong answer", "malformed": "malformed answer", "modified-input": "modified input"}
MAX_SHOWN = 40  # rows


class _Record(msgspec.Struct, kw_only=True):
    format: str
    version: int
    role: str
    distance: str
    sequential: bool
    maximise: bool | list[bool]
    conventions: list[str]
    tolerance: str | float
    points: list[list[Encoded]]
    size: int | None
    fault: Fault
    reason: str
    answer: list[Encoded] | str | None
    context: dict[str, Any] = {}


@dataclass(frozen=True)
class WrongAnswer:
    role: str
    case: Case
    rules: Rules
    fault: Fault
    reason: str
    answer: Any = None  # as given, since the implementation may not give it twice; text if it was malformed
    context: dict[str, Any] = field(default_factory=dict)

    @property
    def points(self) -> list[list[Any]]:
        return list(map(list, self.case.points))

    @property
    def size(self) -> int | None:
        return self.case.size

    def verdict(self) -> Verdict:
        return Verdict("fail", f"{_TITLES.get(self.fault, self.fault)}: {self.reason}", self, {"fault": self.fault})

    def expected(self) -> list[Any] | None:
        """One legal answer, from the reference. None if that is out of its reach."""
        rules, vectors = self.rules, self.case.vectors(self.rules.maximise)
        if self.role == "ranks":
            return expected_ranks(self.case, rules)
        if len(vectors) > MAX_SHOWN:
            return None
        if self.role == "distance":
            distances, scale = Reference(vectors, rules).distances(stable_orders(vectors)), rules.scale(len(vectors[0]))
            return [distances[row] * scale for row in range(len(vectors))]
        size = self.size or (len(self.answer) if isinstance(self.answer, list) else 1)
        rows = select(vectors, size, distance=rules.distance, sequential=rules.sequential, seed=0)
        return rows if not rules.conventions or decide(self.role, self.case, rows, rules) else None

    def __str__(self) -> str:
        """The reason, and a table of the input with the expected and the actual answer."""
        count = len(self.case.points)
        columns = {"row": list(map(str, range(count))), "point": list(map(show_vector, self.case.points))}
        for title, answer in (("expected", self.expected()), ("actual", self.answer)):
            if isinstance(answer, list) and self.role == "survival":
                columns[title] = ["survives" if row in answer else "removed" for row in range(min(count, MAX_SHOWN))]
            elif isinstance(answer, list):
                columns[title] = [show_decimal(value, 12) for value in answer]
        cells = [[title, *column[:MAX_SHOWN]] for title, column in columns.items()]
        table = ["  ".join(row).rstrip() for row in zip(*([c.ljust(max(map(len, cs))) for c in cs] for cs in cells))]
        size = f", {self.size} to survive" if self.size else ""
        lines = [
            self.verdict().reason,
            f"input: {count} point{'s' * (count > 1)}, {self.rules.direction}{size}",
            *table,
        ]
        lines += [f"and {count - MAX_SHOWN} more rows"] * (count > MAX_SHOWN)
        lines += [f"actual: {self.answer}"] * isinstance(self.answer, str)
        lines += ["(where there are ties, expected is one of several legal answers)"] * (self.role != "ranks")
        return "\n".join(lines)

    def as_test(self) -> str:
        """A pytest test that fails for as long as the implementation does on this input."""
        setup, subject = _source(self.context.get("source"))
        points = "[" + ", ".join(f"[{', '.join(map(_literal, row))}]" for row in self.case.points) + "]"
        options = {"size": self.size} if self.size else {}
        options |= self.rules.keywords() | {k: v for k, v in self.context.items() if k == "kind" and v != "float64"}
        arguments = "".join(f", {name}={value!r}" for name, value in options.items())
        return (
            "from fractions import Fraction\n" * ("Fraction" in points)
            + f"import tcdcheck\n{setup}".rstrip()
            + f"\n\n\ndef test_{self.role}_on_the_witness():\n    points = {points}\n"
            f"    verdict = tcdcheck.check_input({subject}, {self.role!r}, points{arguments})\n"
            "    assert verdict, verdict.reason\n"
        )

    def replay(self) -> Verdict:
        """Judges the recorded answer again. The implementation is not run, so other faults stay `unknown`."""
        if self.fault != "wrong":
            return Verdict("unknown", f"only the implementation itself can confirm this: {self.verdict().reason}")
        verdict = decide(self.role, self.case, self.answer, self.rules)
        if verdict.status == "fail":
            return Verdict("fail", f"confirmed: {verdict.reason}", self, verdict.details)
        return Verdict("unknown", f"not confirmed: {verdict.reason}")

    def to_json(self) -> Any:
        answer = list(map(encode, self.answer)) if isinstance(self.answer, list) else self.answer
        rules = {name: getattr(self.rules, name) for name in Rules.__dataclass_fields__}
        record = _Record(
            format=FORMAT, version=VERSION, role=self.role, points=encode_vectors(self.case.points), size=self.size,
            fault=self.fault, reason=self.reason, answer=answer, context=self.context, **rules,
        )  # fmt: skip
        return msgspec.to_builtins(record)

    def save(self, path: PathLike) -> None:
        write_json(path, self.to_json())

    @classmethod
    def load(cls, path: PathLike) -> Self:
        r = parse_versioned(read_text(path), _Record, FORMAT, VERSION, str(path))
        try:
            require_one_of(r.role, "role", ROLES)
            rules = Rules.of(r.distance, r.sequential, r.maximise, r.conventions, r.tolerance)
            case = Case(as_vectors([list(map(decode, x)) for x in r.points]), r.size)
            answer: Any = r.answer
            if r.fault == "wrong" or isinstance(answer, list):
                answer = well_formed(r.role, case, list(map(decode, answer or ())))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        return cls(r.role, case, rules, r.fault, r.reason, answer, r.context)


def _source(source: Any) -> tuple[str, str]:
    """Statements and an expression that get hold of the implementation. The parts are data, and stay literals."""
    match source:
        case {"command": list(command)}:
            return "", f"tcdcheck.Program({list(map(str, command))!r})"
        case {"file": str(file), "name": str(name)}:
            setup = f"import runpy\nimport sys\n\nsys.path.insert(0, {os.path.dirname(file) or '.'!r})"
            return setup, f"runpy.run_path({file!r})[{name!r}]"
        case {"module": str(module), "name": str(name)} if all(map(str.isidentifier, (*module.split("."), name))):
            return f"from {module} import {name}", name
    return "# import your implementation here", "implementation"


def _literal(value: Any) -> str:
    return repr(value) if isinstance(value, Fraction) or abs(value) >= 2**53 or value % 1 else repr(math.floor(value))
