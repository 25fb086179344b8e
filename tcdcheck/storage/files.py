"""What all stored formats share: atomic writing, and a format name and version that are checked first."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias, TypeVar

import msgspec

from tcdcheck.reference.inputs import InputError

PathLike: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")


@contextmanager
def atomic(path: PathLike) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole. Devices and pipes are written directly."""
    target = Path(os.path.realpath(path))
    direct = os.path.exists(path) and not os.path.isfile(path)
    temporary = target.with_name(f".tcdcheck-{secrets.token_hex(6)}.tmp")
    try:
        file = open(path if direct else temporary, "wb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    try:
        with file:
            yield file
            if not direct:
                file.flush()
                os.fsync(file.fileno())
        if not direct:
            temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def write_json(path: PathLike, document: object) -> None:
    with atomic(path) as file:
        file.write(msgspec.json.format(msgspec.json.encode(document), indent=0) + b"\n")


def read_text(path: PathLike) -> bytes:
    """The file as UTF-8, whichever Unicode encoding an editor or a shell saved it in."""
    import json

    try:
        data = Path(path).read_bytes()
        return data.decode(json.detect_encoding(data)).encode()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeError:
        raise InputError(f"{path} is not Unicode text") from None


class Stamp(msgspec.Struct):
    format: str = ""
    version: int = 0


def parse(data: bytes, kind: type[T], place: str) -> T:
    try:
        return msgspec.json.decode(data, type=kind)
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise InputError(f"{place}: {error}") from None


def parse_versioned(data: bytes, kind: type[T], name: str, version: int, place: str) -> T:
    stamp = parse(data, Stamp, f"{place} is not a {name} file")
    if stamp.format != name:
        raise InputError(f"{place} is not a {name} file" + (f", but {stamp.format!r:.40}" if stamp.format else ""))
    if not 1 <= stamp.version <= version:
        raise InputError(f"{place} has version {stamp.version} of {name}; this tcdcheck reads up to {version}")
    return parse(data, kind, place)
