"""`tcdcheck vectors`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, say, say_json


def vectors(
    out: Annotated[Path, Option(metavar="FILE", help="The file to write. The schema goes beside it.")] = Path(
        "tcdcheck-vectors.json"
    ),
    minimise: options.Minimise = False,
    constrained: Annotated[bool, Option("--constrained", help="Add vectors with violations.")] = False,
    json: options.Json = False,
) -> None:
    """Write conformance vectors, with all their legal answers, and their JSON Schema."""
    from tcdcheck.oracle.conformance.vectors import conformance_file, schema
    from tcdcheck.storage.files import write_json

    document, direction = conformance_file(not minimise, constrained), "minimise" if minimise else "maximise"
    write_json(out, document)
    write_json(beside := out.with_name(f"{out.stem}.schema.json"), schema())
    if json:
        say_json({"file": str(out), "schema": str(beside), "vectors": len(document.vectors), "direction": direction})
    else:
        say(f"wrote {len(document.vectors)} vectors that {direction} to {out}, and their schema to {beside}")
    finish("pass")
