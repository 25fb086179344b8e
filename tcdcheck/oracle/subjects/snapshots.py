"""A Python function as it is now, for another process. What can be imported is imported there anew."""

import io
import pickle
import sys
from collections.abc import Callable
from functools import lru_cache
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from typing import Any

import cloudpickle

from tcdcheck.reference.inputs import InputError

SUFFIX = ".tcdcheck-snapshot"
_CACHED = type(lru_cache(len))


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, thing: Any) -> Any:
        """A function behind `lru_cache` is pickled by name, which another process cannot always look up."""
        if isinstance(thing, _CACHED) and (
            thing.__module__ == "__main__" or "<" in getattr(thing, "__qualname__", "<")
        ):
            return _cached, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


def take(function: object) -> bytes | None:
    """None if it holds something that cannot be pickled."""
    stream = io.BytesIO()
    try:
        modules = {name: getattr(m, "__dict__", {}).get("__file__") for name, m in sys.modules.copy().items() if m}
        pickle.dump((list(map(str, sys.path)), modules), stream)
        _Pickler(stream).dump(function)
    except Exception:  # the objects of the user's code decide what is raised
        return None
    return stream.getvalue()


class _ByFile:
    """Finds modules that were loaded from their files, as pytest does with tests."""

    def __init__(self, files: dict[str, str | None]) -> None:
        self.files = files

    def find_spec(self, name: str, *_: Any, **__: Any) -> ModuleSpec | None:
        if name not in self.files:
            return None
        return (
            spec_from_file_location(name, file)
            if (file := self.files[name])
            else ModuleSpec(name, None, is_package=True)
        )


def load(path: str) -> Any:
    """Only for a file that the parent process has just written."""
    try:
        with open(path, "rb") as stream:
            sys.path[:], files = pickle.load(stream)
            sys.meta_path.append(_ByFile(files))
            return pickle.load(stream)
    except (Exception, SystemExit) as error:
        raise InputError(f"it does not load in another process: {type(error).__name__}: {error}") from None
