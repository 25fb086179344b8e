"""From a path to bytes, and from bytes to text."""

import codecs
import io
import json
import sys

from tcdcheck.pointfiles.table import MAX_BYTES
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.compression import READ_ERRORS, unpacked
from tcdcheck.storage.files import PathLike

_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive (.xlsx, .npz)",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"MATLAB ": "a MATLAB file",
    b"BZh91AY": "compressed with bzip2",
}


def read_bytes(path: PathLike) -> bytes:
    """The contents of a file, or of standard input for "-", unpacked if gzip or xz is around them."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    try:
        if len(data) <= MAX_BYTES:
            data = unpacked(io.BufferedReader(io.BytesIO(data))).read(MAX_BYTES + 1)
    except READ_ERRORS as error:
        raise InputError(f"the compressed data is damaged: {error}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it holds more than {MAX_BYTES >> 20} MiB, which is the limit")
    for magic, kind in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise InputError(f"it is {kind}; save the points as CSV, JSON or .npy")
    return data


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Unicode is recognised by its mark or its zero bytes. Code pages agree on digits, so one serves for all."""
    try:
        text = data.decode(codecs.lookup(encoding).name if encoding else json.detect_encoding(data))
    except LookupError:
        raise InputError(f"there is no text encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding or b"\0" in data:
            raise InputError(f"it is not text: {error}") from None
        text = data.decode("cp1252", errors="replace")
        notes.append("it is not UTF-8, so names are read as Windows-1252; --encoding sets another")
    if "\0" in text:
        raise InputError("it is not text, JSON or .npy")
    return text.replace("\ufeff", "").rstrip("\x1a")
