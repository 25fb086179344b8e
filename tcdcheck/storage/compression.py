"""Files in gzip or xz, recognised by their first bytes."""

import gzip
import lzma
import zlib
from typing import Any

READ_ERRORS = (OSError, EOFError, lzma.LZMAError, zlib.error)
_OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ\x00": lzma.open}


def unpacked(stream: Any) -> Any:
    """A buffered binary stream, read through its compression if it has one."""
    return next((opener(stream) for magic, opener in _OPENERS.items() if stream.peek().startswith(magic)), stream)
