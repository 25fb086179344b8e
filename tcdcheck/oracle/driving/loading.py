"""Things that users name as FILE.py:NAME."""

import importlib.util
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import wraps
from pathlib import Path
from typing import Any

from tcdcheck.reference.inputs import InputError


def is_python_name(text: str) -> bool:
    return ".py:" in text or text.endswith(".py")


def load(spec: str) -> Any:
    """Runs the file, with its folder on the path as for a script, and gives what it defines as NAME."""
    file, _, name = spec.rpartition(":")
    if not file.endswith(".py") or not name:
        raise InputError(f"{spec!r} must have the form FILE.py:NAME")
    path = Path(file).resolve()
    found = importlib.util.spec_from_file_location(f"tcdcheck_user_{path.stem}", path)
    if not path.is_file() or found is None or found.loader is None:
        raise InputError(f"there is no file {file}")
    module = sys.modules[found.name] = importlib.util.module_from_spec(found)
    sys.path.insert(0, str(path.parent))
    try:
        with redirect_stdout(sys.stderr):
            found.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InputError(f"{file} does not load: {describe_error(error, path)}") from None
    if not hasattr(module, name):
        raise InputError(f"{file} does not define {name!r}")
    return getattr(module, name)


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
