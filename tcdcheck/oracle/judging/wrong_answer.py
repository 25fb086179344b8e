"""The witness against an implementation: an input, and what it did with it."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

import msgspec

from tcdcheck.explore.shrinking import is_negative_zero
from tcdcheck.invariants.records.steps import decode_vectors, encode_vectors
from tcdcheck.invariants.verdict import Verdict
from tcdcheck.oracle.judging.decision import confirmed, decide
from tcdcheck.oracle.judging.kinds import KINDS
from tcdcheck.oracle.judging.memory_layouts import LAYOUTS, SHARED_ROWS
from tcdcheck.oracle.judging.roles import ROLES, SIGNED, as_given_violations, as_pairs, role_named
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import SETTINGS, Rules
from tcdcheck.reference.inputs import InputError, Vector, as_vectors, require_one_of
from tcdcheck.storage.files import PathLike, parse_versioned, read_text, write_json
from tcdcheck.storage.notation import Encoded, decode, encode, show, show_table

FORMAT, VERSION = "tcdcheck-answer", 4  # a witness is written in the lowest version that holds it
Fault: TypeAlias = Literal["wrong", "malformed", "modified-input", "crash", "hang"]
_TITLES = {"wrong": "wrong answer", "malformed": "malformed answer", "modified-input": "modified input"}
MAX_SHOWN, EXCERPT = 40, 8  # rows: of a larger input, only a few are printed


class _Call(msgspec.Struct, omit_defaults=True):
    points: list[list[Encoded]]
    size: int | msgspec.UnsetType | None = msgspec.UNSET
    violations: list[Encoded] | None = None
    pairs: list[tuple[int, ...]] | None = None
    population: list[list[Encoded]] | None = None
    layout: str | None = None

    @classmethod
    def of(cls, case: Case) -> Self:
        violations = None if case.violations is None else list(map(encode, case.violations))
        population = None if case.population is None else encode_vectors(case.population)
        pairs = list(case.pairs or ()) or None
        return cls(encode_vectors(case.points), case.size, violations, pairs, population, case.layout or None)

    def case(self) -> Case:
        points = decode_vectors(self.points) or as_vectors(())
        if self.layout:
            require_one_of(self.layout, "the layout", LAYOUTS)
        return Case(
            points,
            self.size or None,
            as_given_violations(self.violations and list(map(decode, self.violations)), len(points), signed=True),
            None if self.pairs is None else as_pairs(self.pairs, len(points)),
            None if self.population is None else decode_vectors(self.population),
            self.layout or "",
        )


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
    earlier: list[_Call] | msgspec.UnsetType = msgspec.UNSET  # from version 2
    violations: list[Encoded] | msgspec.UnsetType = msgspec.UNSET  # these, and infinite values, from version 3
    pairs: list[tuple[int, ...]] | msgspec.UnsetType = msgspec.UNSET
    population: list[list[Encoded]] | msgspec.UnsetType = msgspec.UNSET
    layout: str | msgspec.UnsetType = msgspec.UNSET  # this, filters, more entrants and signed violations from version 4


_LATER_FIELDS = ("violations", "pairs", "population", "layout")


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
        """One legal answer. None if the input is large, or infinite values leave the distances open."""
        role, is_open = ROLES[self.role], not (self.case.finite or self.rules.definition.measures_infinite_values)
        if role.measures and (is_open or len(self.case.points) > MAX_SHOWN):
            return None
        guessed = len(self.answer) if isinstance(self.answer, list) else 1
        return role.sample(self.case.with_size(self.size or guessed), self.rules)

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
        if self.case.violations is not None:
            columns["violation"] = [show(self.case.violations[row]) for row in rows]
        answers = {"expected": self.expected(), "actual": self.answer}
        contests = {"pair": [], "rows": []} if self.case.pairs else dict[str, list[str]]()
        for j, pair in enumerate((self.case.pairs or ())[:MAX_SHOWN]):
            contests["pair"].append(str(j))
            contests["rows"].append(" and ".join(map(str, pair)))
        role = ROLES[self.role]
        table, entries = (contests, range(len(contests["pair"]))) if self.case.pairs else (columns, rows)
        table |= {title: [role.shown(a, j) for j in entries] for title, a in answers.items() if isinstance(a, list)}
        lines = [self.verdict().reason]
        for case in self.earlier[:EXCERPT]:
            listed = " ".join(map(show_point, case.points[:EXCERPT])) + " ..." * (len(case.points) > EXCERPT)
            lines.append(f"after a call on {listed}" + f", {case.size} to survive" * bool(case.size))
        lines += [f"and {len(self.earlier) - EXCERPT:,} more calls"] * (len(self.earlier) > EXCERPT)
        size = f", {self.size} to survive" if self.size else ""
        size += f", as {LAYOUTS[self.case.layout].words}" if self.case.layout else ""
        lines += [f"input: {count} point{'s' * (count > 1)}, {self.rules.directions}{size}", *_table(columns)]
        lines += [f"and {count - len(rows)} more rows"] * (count > len(rows))
        lines += _table(contests)
        lines += [f"actual: {self.answer!s:.400}"] * isinstance(self.answer, str)
        lines += ["(where there are ties, expected is one of several legal answers)"] * (
            role.measures and answers["expected"] is not None
        )
        return "\n".join(lines)

    def as_test(self) -> str:
        """A pytest test that fails for as long as the implementation does on this input."""
        setup, subject = python_source(self.context.get("source"))
        options: dict[str, Any] = {"size": self.size} if self.size else {}
        options |= {"pairs": list(self.case.pairs)} if self.case.pairs else {}
        options |= self.rules.keywords() | {k: v for k, v in self.context.items() if k == "kind" and v != "float64"}
        options |= {"repeats": 3} if len(self.case.points) > MAX_SHOWN else {}
        arguments = "".join(f", {name}={value!r}" for name, value in options.items())
        data = f"    points = {_listed(self.case.points)}\n"
        if self.case.layout:
            dtype = KINDS.get(str(self.context.get("kind")), KINDS["float64"]).dtype
            data += f"    points = np.array(points, dtype={dtype!r})\n" * (self.case.layout != SHARED_ROWS)
            data += f"    points = {LAYOUTS[self.case.layout].source}\n"
        if any(case.violations != case.excess for case in (self.case, *self.earlier)):
            arguments += f", constrained={SIGNED!r}"
        if self.case.violations is not None:
            data += f"    violations = {_listed([self.case.violations])[1:-1]}\n"
            arguments += ", violations=violations"
        if self.earlier:
            data += f"    earlier = [{', '.join(map(_arguments, self.earlier))}]\n"
            arguments += ", earlier=earlier"
        return (
            "from fractions import Fraction\n" * ("Fraction" in data)
            + "from math import inf\n" * ("inf" in data)
            + "import numpy as np\n" * ("np." in data)
            + f"import tcdcheck\n{setup}".rstrip()
            + f"\n\n\ndef test_{self.role}_on_the_witness():\n{data}"
            f"    verdict = tcdcheck.check_input({subject}, {self.role!r}, points{arguments})\n"
            "    assert verdict, verdict.reason\n"
        )

    def replay(self) -> Verdict:
        """Judges the recorded answer again. The implementation is not run, so other faults stay `unknown`."""
        if self.fault != "wrong":
            return Verdict("unknown", f"only the implementation itself can confirm this: {self.verdict().reason}")
        question = ROLES[self.role], self.case, self.answer, self.rules
        verdict = confirmed(decide(*question), *question)
        if verdict.status == "fail":
            return Verdict("fail", f"confirmed: {verdict.reason}", self, verdict.details)
        return Verdict("unknown", f"not confirmed: {verdict.reason}")

    def to_json(self) -> Any:
        answer = list(map(encode, self.answer)) if isinstance(self.answer, list) else self.answer
        rules = {name: getattr(self.rules, name) for name in SETTINGS}
        call = _Call.of(self.case)
        later = {name: getattr(call, name) for name in _LATER_FIELDS if getattr(call, name) is not None}
        version = 3 if later or not all(case.finite for case in (self.case, *self.earlier)) else 1 + bool(self.earlier)
        version = 4 if ROLES[self.role].filters or any(map(_needs_version_4, (self.case, *self.earlier))) else version
        record = _Record(
            format=FORMAT, version=version, role=self.role, size=self.size, fault=self.fault, points=call.points,
            reason=self.reason, answer=answer, context=self.context, **rules, **later,
        )  # fmt: skip
        if self.earlier:
            record.earlier = list(map(_Call.of, self.earlier))
        return msgspec.to_builtins(record)

    def save(self, path: PathLike) -> None:
        write_json(path, self.to_json())

    @classmethod
    def load(cls, path: PathLike) -> Self:
        return cls.parse(read_text(path), str(path))

    @classmethod
    def parse(cls, data: bytes, place: str = "the witness") -> Self:
        r = parse_versioned(data, _Record, FORMAT, VERSION, place)
        try:
            role = role_named(r.role)
            rules = Rules.of(r.distance, r.sequential, r.maximise, r.conventions, r.tolerance)
            last = _Call(r.points, r.size, *(getattr(r, name) or None for name in _LATER_FIELDS))
            *earlier, case = (call.case() for call in (*(r.earlier or ()), last))
            if role.compares and case.pairs is None:
                raise InputError("a tournament needs its pairs")
            answer: Any = r.answer
            if r.fault == "wrong" or isinstance(answer, list):
                answer = role.formed(case, list(map(decode, answer or ())))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        return cls(r.role, case, rules, r.fault, r.reason, answer, r.context, tuple(earlier))


def _needs_version_4(case: Case) -> bool:
    return bool(case.layout) or case.violations != case.excess or any(len(pair) > 2 for pair in case.pairs or ())


def python_source(source: Any) -> tuple[str, str]:
    """Statements and an expression that get hold of the implementation. The parts are data, and stay literals."""
    match source:
        case {"command": list(command)}:
            protocol = f", protocol={str(source['protocol'])!r}" if "protocol" in source else ""
            return "", f"tcdcheck.Program({list(map(str, command))!r}{protocol})"
        case {"file": str(file), "name": str(name)}:
            setup = f"import runpy\nimport sys\n\nsys.path.insert(0, {os.path.dirname(file) or '.'!r})"
            return setup, f"runpy.run_path({file!r})[{name!r}]"
        case {"module": str(module), "name": str(name)} if all(map(str.isidentifier, f"{module}.{name}".split("."))):
            return f"from {module} import {name.partition('.')[0]}", name
    return "# import your implementation here", "implementation"


def show_point(point: Vector) -> str:
    """With the sign of a zero, which an implementation may see, and cut short if it has very many objectives."""
    values = ["-0.0" if is_negative_zero(value) else show(value) for value in point]
    return (
        "(" + ", ".join(values if len(values) <= 12 else [*values[:3], f"{len(values) - 6} more", *values[-3:]]) + ")"
    )


def _table(columns: dict[str, list[str]]) -> list[str]:
    return show_table(list(columns), zip(*columns.values())) if columns else []


def _arguments(case: Case) -> str:
    """As an entry of `earlier`."""
    violations = "" if case.violations is None else f", {_listed([case.violations])[1:-1]}"
    return f"({_listed(case.points)}, {list(case.pairs) if case.pairs else case.size}{violations})"


def _listed(points: Sequence[Vector]) -> str:
    return "[" + ", ".join(f"[{', '.join(map(_literal, row))}]" for row in points) + "]"


def _literal(value: Any) -> str:
    return (
        repr(value)
        if isinstance(value, Fraction) or is_negative_zero(value) or abs(value) >= 2**53 or value % 1
        else repr(math.floor(value))
    )
