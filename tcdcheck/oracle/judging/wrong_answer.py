"""The witness against an implementation: an input, and what it did with it."""

import math
import os
import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

import msgspec

from tcdcheck.explore.shrinking import Rows, is_negative_zero
from tcdcheck.invariants.records.steps import encode_vectors
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.answers import ROLES, Case, well_formed
from tcdcheck.oracle.judging.explanation import Reference
from tcdcheck.oracle.judging.legality import decide, expected_ranks
from tcdcheck.oracle.judging.rules import Rules
from tcdcheck.reference.inputs import InputError, Vector, as_vectors, require_one_of
from tcdcheck.reference.orders import stable_orders
from tcdcheck.reference.selection import select
from tcdcheck.storage.files import PathLike, parse_versioned, read_text, write_json
from tcdcheck.storage.notation import Encoded, decode, encode, show, show_decimal

FORMAT, VERSION = "tcdcheck-answer", 2  # adds `earlier`; a witness without that is written as 1
Fault: TypeAlias = Literal["wrong", "malformed", "modified-input", "crash", "hang"]
_TITLES = {"wrong": "wrong answer", "malformed": "malformed answer", "modified-input": "modified input"}
MAX_SHOWN, EXCERPT = 40, 8  # rows: of a larger input, only a few are printed


class _Call(msgspec.Struct):
    points: list[list[Encoded]]
    size: int | None = None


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
    earlier: list[_Call] | msgspec.UnsetType = msgspec.UNSET


@dataclass(frozen=True)
class WrongAnswer:
    role: str
    case: Case
    rules: Rules
    fault: Fault
    reason: str
    answer: Any = None  # as given, since the implementation may not give it twice; text if it was malformed
    context: dict[str, Any] = field(default_factory=dict)
    earlier: tuple[Case, ...] = ()  # the calls that must come first, in the same process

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

    @property
    def is_large(self) -> bool:
        """Too large to be printed whole."""
        return (
            sum(len(case.points) * max(len(case.points[0]) // 10, 1) for case in (*self.earlier, self.case)) > MAX_SHOWN
        )

    def _shown_rows(self) -> list[int]:
        count = len(self.case.points)
        if count <= MAX_SHOWN:
            return list(range(count))
        named = [int(row) for row in re.findall(r"\brows? (\d+)", self.reason) if int(row) < count]
        return sorted(list(dict.fromkeys([*named, *range(EXCERPT)]))[:EXCERPT])

    def __str__(self) -> str:
        """The reason, and a table of the input with the expected and the actual answer."""
        count, rows = len(self.case.points), self._shown_rows()
        columns = {"row": list(map(str, rows)), "point": [show_point(self.case.points[row]) for row in rows]}
        for title, answer in (("expected", self.expected()), ("actual", self.answer)):
            if isinstance(answer, list) and self.role == "survival":
                columns[title] = ["survives" if row in answer else "removed" for row in rows]
            elif isinstance(answer, list):
                columns[title] = [show_decimal(answer[row], 12) for row in rows]
        cells = [[title, *column] for title, column in columns.items()]
        table = ["  ".join(row).rstrip() for row in zip(*([c.ljust(max(map(len, cs))) for c in cs] for cs in cells))]
        lines = [self.verdict().reason]
        for case in self.earlier[:EXCERPT]:
            listed = " ".join(map(show_point, case.points[:EXCERPT])) + " ..." * (len(case.points) > EXCERPT)
            lines.append(f"after a call on {listed}" + f", {case.size} to survive" * bool(case.size))
        lines += [f"and {len(self.earlier) - EXCERPT:,} more calls"] * (len(self.earlier) > EXCERPT)
        size = f", {self.size} to survive" if self.size else ""
        lines += [f"input: {count} point{'s' * (count > 1)}, {self.rules.direction}{size}", *table]
        lines += [f"and {count - len(rows)} more rows"] * (count > len(rows))
        lines += [f"actual: {self.answer!s:.400}"] * isinstance(self.answer, str)
        lines += ["(where there are ties, expected is one of several legal answers)"] * (
            self.role != "ranks" and "expected" in columns
        )
        return "\n".join(lines)

    def as_test(self) -> str:
        """A pytest test that fails for as long as the implementation does on this input."""
        setup, subject = _source(self.context.get("source"))
        options = {"size": self.size} if self.size else {}
        options |= self.rules.keywords() | {k: v for k, v in self.context.items() if k == "kind" and v != "float64"}
        options |= {"repeats": 3} if len(self.case.points) > MAX_SHOWN else {}
        arguments = "".join(f", {name}={value!r}" for name, value in options.items())
        data = f"    points = {_listed(self.case.points)}\n"
        if self.earlier:
            data += f"    earlier = [{', '.join(f'({_listed(case.points)}, {case.size})' for case in self.earlier)}]\n"
            arguments += ", earlier=earlier"
        return (
            "from fractions import Fraction\n" * ("Fraction" in data)
            + f"import tcdcheck\n{setup}".rstrip()
            + f"\n\n\ndef test_{self.role}_on_the_witness():\n{data}"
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
            format=FORMAT, version=VERSION if self.earlier else 1, role=self.role, size=self.size, fault=self.fault,
            points=encode_vectors(self.case.points), reason=self.reason, answer=answer, context=self.context, **rules,
        )  # fmt: skip
        if self.earlier:
            record.earlier = [_Call(encode_vectors(case.points), case.size) for case in self.earlier]
        return msgspec.to_builtins(record)

    def save(self, path: PathLike) -> None:
        write_json(path, self.to_json())

    @classmethod
    def load(cls, path: PathLike) -> Self:
        r = parse_versioned(read_text(path), _Record, FORMAT, VERSION, str(path))
        try:
            require_one_of(r.role, "role", ROLES)
            rules = Rules.of(r.distance, r.sequential, r.maximise, r.conventions, r.tolerance)
            calls = [*(r.earlier or ()), _Call(r.points, r.size)]
            *earlier, case = (Case(as_vectors([list(map(decode, x)) for x in c.points]), c.size) for c in calls)
            answer: Any = r.answer
            if r.fault == "wrong" or isinstance(answer, list):
                answer = well_formed(r.role, case, list(map(decode, answer or ())))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        return cls(r.role, case, rules, r.fault, r.reason, answer, r.context, tuple(earlier))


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


def show_point(point: Vector) -> str:
    """With the sign of a zero, which an implementation may see, and cut short if it has very many objectives."""
    values = ["-0.0" if is_negative_zero(value) else show(value) for value in point]
    return (
        "(" + ", ".join(values if len(values) <= 12 else [*values[:3], f"{len(values) - 6} more", *values[-3:]]) + ")"
    )


def _listed(points: Rows) -> str:
    return "[" + ", ".join(f"[{', '.join(map(_literal, row))}]" for row in points) + "]"


def _literal(value: Any) -> str:
    return (
        repr(value)
        if isinstance(value, Fraction) or is_negative_zero(value) or abs(value) >= 2**53 or value % 1
        else repr(math.floor(value))
    )
