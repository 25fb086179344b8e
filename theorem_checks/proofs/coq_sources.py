"""The Coq sources in the package: their files, their statements, and the record that they were checked."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from tcdcheck.storage.files import atomic
from tcdcheck.storage.user_cache import user_cache

FOLDER = Path(__file__).with_name("coq")
RECORD, ANSWERS = "record.json", "answers.jsonl.xz"
CLOSED = "Closed under the global context"
# The files of statements.
GROUPS = {
    "Claims": "claim",
    "Runtime": "claim",
    "ProofSteps": "proof step",
    "Guards": "guard",
    "RuntimeGuards": "guard",
}
_STATEMENT = re.compile(
    r"\(\*\* ((?:(?!\*\)).)*) \*\)\nDefinition (\w+) : Prop :=\s*?( *\S.*?\.)\n(?=\n|\Z)", re.DOTALL
)


class Statement(NamedTuple):
    name: str
    group: str
    words: str
    text: str
    file: str


def sources() -> dict[str, str]:
    """By their paths, with the line ends that they have on POSIX."""
    files = [path for pattern in ("*/*.v", "*/*.ml") for path in FOLDER.glob(pattern)]
    return dict(sorted((path.relative_to(FOLDER).as_posix(), path.read_text("utf-8")) for path in files))


def statements() -> list[Statement]:
    """Each has a proof named after it, with the ending `_holds`."""
    texts = sources()
    return [
        Statement(name, group, " ".join(words.split()), text, f"Statements/{file}.v")
        for file, group in GROUPS.items()
        for words, name, text in _STATEMENT.findall(texts[f"Statements/{file}.v"])
    ]


def digest() -> str:
    """Of the sources and of the model's answers."""
    answers = (FOLDER / ANSWERS).read_bytes() if (FOLDER / ANSWERS).exists() else b""
    return hashlib.sha256(json.dumps(sources()).encode() + answers).hexdigest()


def shipped_record() -> dict[str, Any] | None:
    """What Coq said of these very sources when they were packaged."""
    return _record_in(FOLDER / RECORD)


def local_record_file() -> Path:
    return user_cache() / f"proofs-{digest()[:16]}.json"


def local_record() -> dict[str, Any] | None:
    """What Coq said of these very sources on this machine."""
    return _record_in(local_record_file())


def _record_in(file: Path) -> dict[str, Any] | None:
    try:
        record = json.loads(file.read_bytes())
        return record if record["digest"] == digest() and isinstance(record["assumptions"], dict) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def export(folder: Path) -> list[str]:
    """Writes the sources, with a project file for editors and `coq_makefile`."""
    files = sources()
    files["_CoqProject"] = "\n".join(["-Q . TCD", *(name for name in files if name.endswith(".v"))]) + "\n"
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic(folder / name) as file:
            file.write(text.encode())
    return list(files)
