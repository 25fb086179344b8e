"""The command and the Python call that repeat a check with its settings spelt out."""

import shlex
from typing import Any

from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.judging.roles import SIGNED
from tcdcheck.oracle.judging.wrong_answer import python_source

_FLAGS = {"conventions": "--convention", "limits": "--limit"}


def _keywords(domain: Domain) -> dict[str, Any]:
    """Those of `check` that are not at their default."""
    plain = Domain(domain.role, domain.rules)
    names = ("kind", "min_points", "max_points", "min_gap", "constrained", "infinite", "limits", "entrants")
    own = {name: value for name in names if (value := getattr(domain, name)) != getattr(plain, name)}
    if isinstance(domain.rules.maximise, bool):
        own |= {"min_objectives": domain.objectives[0]} if domain.objectives[0] > 1 else {}
        own |= {} if domain.more_objectives else {"max_objectives": domain.objectives[-1]}
    rules = domain.rules.keywords()
    if domain.rules.tolerance == domain.given_as.dtype:  # the kind implies it
        rules.pop("tolerance", None)
    elif domain.given_as.dtype == "float32":
        rules.setdefault("tolerance", "float64")
    return rules | {k: list(v) if isinstance(v, tuple) else v for k, v in own.items()}


def as_call(source: dict[str, Any], domain: Domain) -> str:
    name = python_source(source)[1] if "command" in source else source.get("name", "")
    name = name if "command" in source or all(map(str.isidentifier, name.split("."))) else "implementation"
    keywords = "".join(f", {key}={value!r}" for key, value in _keywords(domain).items())
    return f"tcdcheck.check({name}, {domain.role.name!r}{keywords})"


def as_command(source: dict[str, Any], domain: Domain) -> str | None:
    """None if the command line cannot name the implementation."""
    place, name = source.get("file") or source.get("module"), str(source.get("name"))
    if "command" in source:
        words = ["--exec", shlex.join(source["command"]), *["--protocol", "text"] * ("protocol" in source)]
    elif place and "<" not in name:
        words = [f"{place}:{name}"]
    else:
        return None
    words += ["--role", domain.role.name]
    for key, value in _keywords(domain).items():
        if key == "maximise" and isinstance(value, list):
            down, m = [str(j + 1) for j, up in enumerate(value) if not up], str(len(value))
            words += ["--minimise-only", ",".join(down)] * bool(down) + ["--min-objectives", m, "--max-objectives", m]
            continue
        if value == SIGNED:
            words.append("--signed")
            continue
        flag = "--minimise" if key == "maximise" else _FLAGS.get(key, f"--{key.replace('_', '-')}")
        words += [flag] if isinstance(value, bool) else [flag, ",".join(value) if key in _FLAGS else str(value)]
    return shlex.join(["tcdcheck", "check", *words])
