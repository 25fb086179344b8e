"""How requests and replies are written: as JSON Lines, or as plain lines of numbers (docs/protocol.md)."""

import json
import math
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from tcdcheck.oracle.judging.roles import FILTER
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules
from tcdcheck.reference.inputs import Number
from tcdcheck.storage.notation import decode, encode, show

# How C on each system, Java, JavaScript, MATLAB, Python, R and Rust print these.
_INFINITE = r"[-+]?(?:infinity|inf|∞|1\.#inf0*)"
_NAN = r"[-+]?(?:nan(?:\(\w*\))?|na|1\.#(?:ind|qnan)0*)"
_BARE = re.compile(rf'"(?:[^"\\]|\\.)*"|(?<![\w.])({_INFINITE}|{_NAN})(?![\w.])', re.IGNORECASE)
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


class Protocol(NamedTuple):
    request: Callable[[int, str, Case, Rules, bool], str]  # its id, the role, ..., and whether numbers are exact
    # The fields of a reply to the request with this id; None for a stray line. Raises `ValueError` for a broken one.
    reply: Callable[[int, str], dict[str, Any] | None]
    form: str  # of a reply


def _number(text: str) -> Number:
    if re.fullmatch(_INFINITE, text, re.IGNORECASE):
        return -math.inf if text.startswith("-") else math.inf
    if re.fullmatch(_NAN, text, re.IGNORECASE):
        return math.nan
    return float(text) if _DECIMAL.fullmatch(text) and not text.lstrip("-").isdigit() else decode(text)


def _entrants(case: Case) -> int:
    return len(case.pairs[0]) if case.pairs else 2


def _json_request(number: int, role: str, case: Case, rules: Rules, exact: bool) -> str:
    """Version 2 has violations, pairs or infinite values, and 3 more entrants, signed violations or the filter.

    Only a user who asks for these gets them. A layout goes only to our own server of Python functions.
    """

    def numbers(values: tuple[Number, ...]) -> list[Any]:
        return [encode(value if exact or value % 1 == 0 else float(value)) for value in values]

    later: dict[str, Any] = {"pairs": case.pairs} if case.pairs else {}
    later |= {} if case.violations is None else {"violations": numbers(case.violations)}
    newest = role == FILTER.name or case.violations != case.excess or _entrants(case) > 2
    later |= {"layout": case.layout} if case.layout else {}
    request = {
        "version": 3 if newest else 2 if later or not case.finite else 1, "id": number, "role": role,
        "distance": rules.distance,
        "sequential": rules.sequential, "maximise": rules.maximise, **({"size": case.size} if case.size else {}),
        "points": list(map(numbers, case.points)), **later,
    }  # fmt: skip
    return json.dumps(request, separators=(",", ":")) + "\n"


def _unboxed(value: Any) -> Any:
    """R writes a scalar as a list of one, and MATLAB may write a column as a list of such."""
    return value[0] if isinstance(value, list) and len(value) == 1 else value


def _json_reply(number: int, line: str) -> dict[str, Any] | None:
    if not (start := re.search(r'\{\s*"(?=.*\b(id|answer|error)")', line)):  # a prompt may come before it
        return None
    text = _BARE.sub(lambda match: f'"{match[1]}"' if match[1] else match[0], line[start.start() :])
    reply: dict[str, Any] = json.loads(text)
    if (given := _unboxed(reply.get("id"))) not in (number, str(number)) or isinstance(given, bool):
        raise ValueError(f'it must be an object with "id": {number}')
    if reply.get("error") not in (None, [], {}):
        return reply | {"error": _unboxed(reply["error"])}
    if "answer" not in reply or isinstance(answer := _unboxed(reply["answer"]), dict):
        raise ValueError('it must have a list as its "answer"')
    items = map(_unboxed, answer if isinstance(answer, list) else [answer])
    return reply | {"error": None, "answer": [_number(x.strip()) if isinstance(x, str) else x for x in items]}


def _text_request(number: int, role: str, case: Case, rules: Rules, exact: bool) -> str:
    def written(value: Number) -> str:
        """Not the shortest text that reads back, which R and others may read as a neighbour of the float."""
        if abs(value) == math.inf:
            return "Infinity" if value > 0 else "-Infinity"
        if exact:
            return show(value)
        return text.removesuffix(".0") if Decimal(text := repr(float(value))) == value else f"{float(value):.19g}"

    counts = (len(case.points), len(case.points[0]), case.size or 0, len(case.pairs or ()), len(case.violations or ()))
    head = (1, number, *counts) if _entrants(case) == 2 else (2, number, *counts, _entrants(case))
    lines = [" ".join(map(str, head))]
    lines += [" ".join(map(written, x)) for x in case.points]
    lines += [" ".join(map(str, pair)) for pair in case.pairs or ()]
    lines += map(written, case.violations or ())
    return "\n".join(lines) + "\n"


def _text_reply(number: int, line: str) -> dict[str, Any] | None:
    first, *rest = re.findall(r"[^\s,]+", line) or [""]
    if not _DECIMAL.fullmatch(first) or float(first) != number:
        return None
    if rest[:1] == ["error"]:
        return {"error": line.partition("error")[2].strip() or "error"}
    try:
        return {"error": None, "answer": list(map(_number, rest))}
    except ValueError:
        if not re.fullmatch(rf"{_INFINITE}|{_NAN}|[-+.\d].*", rest[0], re.IGNORECASE):
            return None  # such as "1 file loaded"
        raise ValueError("after the id it must have only numbers") from None


PROTOCOLS = {
    "json": Protocol(_json_request, _json_reply, 'one line such as {{"id": {}, "answer": [...]}}'),
    "text": Protocol(_text_request, _text_reply, "one line with the id, {}, and then the numbers"),
}
