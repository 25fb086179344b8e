"""Looks into a Python function: the numbers in its code, and the branches that each call takes.

It has a tracer of its own, because whether a call reached something new must be known after each of thousands of
calls, and only the functions that this one refers to count. coverage.py reports on whole runs and whole files.
"""

import math
import os
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from types import CodeType, FrameType, FunctionType, MethodType, ModuleType
from typing import Any, TypeAlias

Branch: TypeAlias = tuple[str, int, int]  # a file, and a step from one line to another; 0 is its start, and -1 any line
MAX_OBJECTS, MAX_ITEMS = 5000, 50  # that are looked at: in all, and in one container
_INSTALLED = tuple({sysconfig.get_path(name) + os.sep for name in ("stdlib", "platstdlib", "purelib", "platlib")})


@dataclass
class Insight:
    """What is known of an implementation's code. Plain data, so that it can come from another process."""

    constants: set[float] = field(default_factory=set)
    lines: dict[str, set[int]] = field(default_factory=dict)  # by file; empty if branches are not measured
    branches: set[Branch] = field(default_factory=set)

    def never_ran(self) -> dict[str, list[int]] | None:
        ran = {(file, line) for file, _, line in self.branches}
        left = {file: sorted(line for line in lines if (file, line) not in ran) for file, lines in self.lines.items()}
        return {_shortened(file): lines for file, lines in left.items() if lines} if self.lines else None


def _shortened(file: str) -> str:
    return file.removeprefix(os.getcwd() + os.sep)


class Probe:
    """Follows the function and all that it names, as far as that is its own module's or not an installed library's."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.insight = Insight()
        self._codes: dict[int, CodeType] = {}  # by identity, since hashing one is slow
        self._home, self._visited = "", dict[int, Any]()
        with suppress(Exception):  # a user's objects may raise anything when looked at; what was found still serves
            self._visit(function, (), traced=True)
        if sys.gettrace() is not None:  # a debugger or a coverage tool is at work, and is left to it
            self._codes = {}
        self._unseen = {key: _lines_of(code) for key, code in self._codes.items()}
        for key, code in self._codes.items():
            self.insight.lines.setdefault(code.co_filename, set()).update(self._unseen[key])

    def _is_own(self, file: str, module: object) -> bool:
        ours = str(module).partition(".")[0] == "tcdcheck"
        return file == self._home or not (ours or file.startswith((*_INSTALLED, "<frozen")))

    def _visit(self, thing: Any, names: tuple[str, ...], traced: bool) -> None:
        """`names` are those of the code that mentions it, and so may be its attributes."""
        if isinstance(thing, int | float) and not isinstance(thing, bool):
            if 0 < abs(thing) < 1e300 and not math.isnan(thing):
                self.insight.constants.add(float(thing))
            return
        if len(self._visited) > MAX_OBJECTS or (id(thing) in self._visited and not isinstance(thing, ModuleType)):
            return
        self._visited[id(thing)] = thing
        if isinstance(thing, FunctionType):
            self._visit_function(thing, traced)
        elif isinstance(thing, ModuleType):
            if self._is_own(getattr(thing, "__file__", None) or "<frozen", thing.__name__):
                for name in names:
                    self._visit(vars(thing).get(name), tuple(other for other in names if other != name), traced)
        else:
            for part in self._parts(thing):
                self._visit(part, names, traced and type(thing).__module__.partition(".")[0] != "numba")

    def _parts(self, thing: Any) -> list[Any]:
        if isinstance(thing, tuple | list | set | frozenset | dict):
            return list(thing.values() if isinstance(thing, dict) else thing) if len(thing) <= MAX_ITEMS else []
        if isinstance(thing, partial):
            return [thing.func, thing.args, thing.keywords]
        if isinstance(thing, MethodType | staticmethod | classmethod):
            return [thing.__func__, getattr(thing, "__self__", None)]
        attributes = getattr(thing, "__dict__", {})
        if "__wrapped__" in attributes:
            return [attributes["__wrapped__"]]
        kind = thing if isinstance(thing, type) else type(thing)
        own = self._is_own(getattr(sys.modules.get(kind.__module__), "__file__", None) or "<frozen", kind.__module__)
        # Constructors have run before any call that is watched.
        return [kind, *(value for name, value in attributes.items() if name != "__init__")] if own else []

    def _visit_function(self, function: FunctionType, traced: bool) -> None:
        if "__wrapped__" in vars(function):
            self._visit(vars(function)["__wrapped__"], (), traced)
        self._home = self._home or function.__code__.co_filename
        if not self._is_own(function.__code__.co_filename, function.__module__):
            return
        codes = list(_nested(function.__code__))
        names = tuple(dict.fromkeys(name for code in codes for name in code.co_names))
        self._codes |= {id(code): code for code in codes if traced}
        mentioned = [function.__defaults__, function.__kwdefaults__, *map(function.__globals__.get, names)]
        mentioned += [value for code in codes for value in code.co_consts if not isinstance(value, CodeType)]
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # it is not yet assigned
                mentioned.append(cell.cell_contents)
        for thing in mentioned:
            if not ("sleep" in names and isinstance(thing, int | float)):  # how long it waits must not change the plan
                self._visit(thing, names, traced)

    def watching(self, call: Callable[[], Any], *, branches: bool) -> Any:
        """Without `branches` it only looks out for lines that have not run, which costs little on a large input."""
        watched = self._codes if branches else {key: None for key, lines in self._unseen.items() if lines}
        if not watched or sys.gettrace() is not None:
            return call()
        taken, unseen_of = self.insight.branches, self._unseen

        def enter(frame: FrameType, event: str, _: Any) -> Any:
            if (key := id(frame.f_code)) not in watched:
                return None
            file, unseen, last = frame.f_code.co_filename, unseen_of[key], 0 if branches else -1

            def step(frame: FrameType, event: str, _: Any) -> Any:
                nonlocal last
                if event == "line" and (branches or frame.f_lineno in unseen):
                    taken.add((file, last, line := frame.f_lineno))
                    unseen.discard(line)
                    last = line if branches else -1
                return step

            return step

        sys.settrace(enter)
        try:
            return call()
        finally:
            sys.settrace(None)


def _nested(code: CodeType) -> Iterator[CodeType]:
    """Without annotations, which from Python 3.14 on are functions that run only on demand."""
    yield code
    for value in code.co_consts:
        if isinstance(value, CodeType) and value.co_name != "__annotate__":
            yield from _nested(value)


def _lines_of(code: CodeType) -> set[int]:
    return {line for _, _, line in code.co_lines() if line} - {code.co_firstlineno}
