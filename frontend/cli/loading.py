"""Things that users name on the command line as FILE.py:NAME."""

import importlib.util
import sys
from contextlib import redirect_stdout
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


def load_function(spec: str) -> Any:
    """Like `load`. The function prints to stderr, and its exceptions become errors that name their line."""
    function = load(spec)
    if not callable(function):
        raise InputError(f"{spec} is not a function")

    def guarded(*arguments: Any) -> Any:
        try:
            with redirect_stdout(sys.stderr):
                return function(*arguments)
        except (Exception, SystemExit) as error:
            raise InputError(
                f"{spec} raised {describe_error(error, Path(spec.rpartition(':')[0]).resolve())}"
            ) from None

    guarded.__name__ = spec
    return guarded


def describe_error(error: BaseException, path: Path) -> str:
    import traceback

    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    return f"{type(error).__name__}: {error}" + (f" (line {lines[-1]})" if lines else "")
