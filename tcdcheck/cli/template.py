"""`tcdcheck template`."""

import os
import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, say, say_json, warn
from tcdcheck.reference.inputs import InputError


def template(
    language: Annotated[str, Argument(metavar="LANGUAGE", help="c, cpp, java, javascript, r, octave, matlab or rust.")],
    out: Annotated[Path | None, Option(metavar="FILE", help="A new file to write.  [default: standard output]")] = None,
    json: options.Json = False,
) -> None:
    """Write a program that `check --exec` can run, and that lacks only your function."""
    from tcdcheck.oracle.subjects import templates
    from tcdcheck.storage.files import atomic

    chosen = templates.language(language)
    text = templates.source(chosen)
    file = out / chosen.file if out and out.is_dir() else out or Path(chosen.file)
    if out and file.is_file():
        raise InputError(f"{file} exists, and may have your code in it; name another file")
    if out:
        with atomic(file) as stream:
            stream.write(text.encode())
    program = os.path.join(file.parent, file.stem if file.suffix else f"{file.name}.out")
    names = {
        "file": shlex.quote(os.path.join(".", file) if file.name[0] == "-" else str(file)),
        "program": shlex.quote(program),
    }
    build, run = chosen.build.format(**names), chosen.run.format(**names)
    check = shlex.join(["tcdcheck", "check", "--exec", run, "--protocol", "text", "--role", "ROLE"])
    if json:
        say_json({"file": str(file), "written": bool(out), "build": build or None, "run": run, "source": text})
    else:
        if not out:
            say(text.removesuffix("\n"))
        first = f"Wrote {file}. Fill" if out else f"Save this as {file}, fill"
        (say if out else warn)("\n  ".join([f"{first} in `answer`, and then run:", *filter(None, (build, check))]))
    finish("pass")
