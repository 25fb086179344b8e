"""Things that users name as FILE.py:NAME or package.module:NAME."""

import importlib.util
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import wraps
from pathlib import Path
from types import ModuleType
from typing import Any

from tcdcheck.reference.inputs import InputError


def is_python_name(text: str) -> bool:
    return ":" in text or text.endswith(".py")


def load(spec: str) -> Any:
    """What the file or the module defines as NAME, which may have dots in it."""
    place, _, name = spec.rpartition(":")
    is_file = place.endswith(".py")
    if not name or not (is_file or all(map(str.isidentifier, place.split(".")))):
        raise InputError(f"{spec!r} must have the form FILE.py:NAME or package.module:NAME")
    if is_file and not Path(place).is_file():
        raise InputError(f"there is no file {place}")
    try:
        with redirect_stdout(sys.stderr):
            found: Any = _run(Path(place).resolve()) if is_file else _imported(place)
    except (Exception, SystemExit) as error:
        raise InputError(f"{place} does not load: {describe_error(error, Path(place).resolve())}") from None
    for part in name.split("."):
        if not hasattr(found, part):
            raise InputError(f"{place} does not define {name!r}")
        found = getattr(found, part)
    return found


def _run(path: Path) -> ModuleType:
    """With its folder on the path, as for a script."""
    found: Any = importlib.util.spec_from_file_location(f"tcdcheck_user_{path.stem}", path)
    module = sys.modules[found.name] = importlib.util.module_from_spec(found)
    sys.path.insert(0, str(path.parent))
    found.loader.exec_module(module)
    return module


def _imported(name: str) -> ModuleType:
    """With the working folder on the path, as for `python -m`."""
    sys.path.insert(0, os.getcwd())
    return importlib.import_module(name)


def sources_of(spec: str) -> list[bytes]:
    """The text of its file, and of each loaded module that is in or below its folder and is not installed there."""
    place = spec.rpartition(":")[0]
    if not (file := place if place.endswith(".py") else getattr(sys.modules.get(place), "__file__", None)):
        return []
    own = Path(file).resolve()
    folder = own.parent if place.endswith(".py") else own.parents[place.count(".")]
    loaded = {
        Path(name).resolve()
        for one in [*sys.modules.values()]
        if isinstance(name := getattr(one, "__dict__", {}).get("__file__"), str)
    }
    near = (
        one for one in loaded if one.is_relative_to(folder) and "site-packages" not in one.relative_to(folder).parts
    )
    return [one.read_bytes() for one in sorted({own, *near}) if one.is_file()]


def load_function(spec: str) -> Callable[..., Any]:
    if not callable(function := load(spec)):
        raise InputError(f"{spec} is not a function")
    return guarded(function, spec)


def guarded(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    """A user's function that prints to stderr, and whose exceptions become errors that name their line."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            with redirect_stdout(sys.stderr):
                return function(*arguments, **keywords)
        except (Exception, SystemExit) as error:
            file = getattr(getattr(function, "__code__", None), "co_filename", "")
            raise InputError(f"{name} raised {describe_error(error, Path(file))}") from None

    call.__name__ = name
    return call


def describe_error(error: BaseException, path: Path) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    return f"{type(error).__name__}: {error}" + (f" (line {lines[-1]})" if lines else "")
