"""Finished tasks on disk, so that a job that was killed goes on where it stood.

The file is JSON Lines, and is only ever appended to. Each line carries a digest of the code and the settings that
produced it. Lines with another digest stay in the file, but are never used.
"""

import hashlib
import json
import os
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.files import PathLike, Stamp, parse_versioned, write_json

FORMAT, VERSION = "tcdcheck-checkpoint", 1
_COMPUTING = ("reference", "storage", "invariants", "fast", "explore", "oracle", "theorem_checks", "experiments")
_LIBRARIES = ("tcdcheck", "numpy", "numba", "scipy", "hypothesis", "z3-solver", "sympy")


@cache
def versions() -> dict[str, str]:
    return {name: metadata.version(name) for name in _LIBRARIES}


@cache
def code_digest() -> str:
    """Of all the source and libraries that a result can depend on."""
    digest = hashlib.sha256(repr(versions()).encode())
    for package in _COMPUTING:
        spec = find_spec(f"tcdcheck.{package}")
        for folder in (spec and spec.submodule_search_locations) or ():
            for path in sorted(Path(folder).rglob("*.py")):
                digest.update(path.name.encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def read_entries(path: PathLike) -> list[dict[str, Any]]:
    """Every whole entry. A line that a kill tore off is left out, and its task runs again."""
    with open(path, "rb") as file:
        parse_versioned(file.readline(), Stamp, FORMAT, VERSION, str(path))
        entries = []
        for line in file:
            try:
                entry = json.loads(line)
                entries.append({key: entry[key] for key in ("job", "task", "result")})
            except (ValueError, KeyError, TypeError):
                continue
    return entries


class Checkpoint:
    def __init__(self, path: PathLike, settings: object) -> None:
        self.path = path
        self._job = hashlib.sha256(f"{code_digest()} {settings!r}".encode()).hexdigest()[:32]
        try:
            if not os.path.exists(path) or not os.path.getsize(path):
                write_json(path, {"format": FORMAT, "version": VERSION})
            entries = read_entries(path)
        except OSError as error:
            raise InputError(f"cannot use {path} as a checkpoint: {error.strerror}") from None
        self.results = {entry["task"]: entry["result"] for entry in entries if entry["job"] == self._job}
        self.foreign = sum(entry["job"] != self._job for entry in entries)

    def save(self, task: str, result: Any) -> None:
        line = json.dumps({"job": self._job, "task": task, "result": result}, separators=(",", ":")).encode() + b"\n"
        with open(self.path, "a+b") as file:
            file.seek(-1, os.SEEK_END)
            file.write(line if file.read(1) == b"\n" else b"\n" + line)
