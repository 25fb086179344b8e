"""What a release made public is still there. Later work may add to it, and never takes away."""

import json
import sys
from hashlib import sha256
from pathlib import Path

import needs
import pytest
import surface

from tcdcheck import Program, check_input
from tcdcheck.adapters import LIBRARIES
from tcdcheck.experiments import summaries
from tcdcheck.invariants.records import trace, witness
from tcdcheck.jobs import checkpoints
from tcdcheck.oracle.conformance import vectors
from tcdcheck.oracle.judging import wrong_answer
from tcdcheck.storage.notation import decode

RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(needs.SAMPLES.glob("surface-*.json"))}


def breaks(old, new, path=""):
    """What a program written against `old` would miss in `new`."""
    if path.endswith("/parameters"):
        yield from (f"{path}: {fault}" for fault in parameter_breaks(old, new))
    elif isinstance(old, dict):
        for key in old:
            yield from breaks(old[key], new[key], f"{path}/{key}") if key in new else [f"{path}/{key} is gone"]
    elif isinstance(old, list):
        yield from (f"{path}: {entry} is gone" for entry in old if entry not in new)
    elif old != new:
        yield f"{path} was {old}, and is {new}"


def missed(part, new):
    """What the programs written against any release would miss in this part of the surface."""
    return [fault for name, old in RELEASES.items() for fault in breaks(old[part], new, name)]


def parameter_breaks(old, new):
    if [name for name, _, _ in old] != [name for name, _, _ in new if name in {p[0] for p in old}]:
        yield "some are gone, or in another order"
        return
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        new_place, new_kind, new_default = now.pop(name)
        if new_kind != kind or (kind.startswith("POSITIONAL") and new_place != place):
            yield f"{name} is passed in another way"
        if default not in ("required", new_default):
            yield f"{name} has another default"
    yield from (f"{name} is new and required" for name, (_, k, d) in now.items() if d == "required" and "VAR" not in k)


@pytest.mark.parametrize(("release", "module"), [(name, m) for name, old in RELEASES.items() for m in old["modules"]])
def test_names_and_parameters(release, module):
    if (library := module.removeprefix("tcdcheck.adapters.")) in LIBRARIES:
        needs.module(library)
    assert list(breaks(RELEASES[release]["modules"][module], surface.names(module))) == []


def test_commands_and_flags():
    assert missed("commands", surface.commands()) == []


@pytest.mark.slow
def test_exit_codes_and_json_keys(cli):
    for name, text in surface.FILES.items():
        Path(name).write_text(text)
    assert missed("results", surface.results(lambda arguments: cli(*arguments)[:2])) == []


def test_attributes_details_and_options():
    assert missed("objects", surface.objects()) == []


@pytest.mark.parametrize(
    ("function", "broken"),
    [
        (lambda a, b=1, c=0, *, d=2, e=3: 0, False),
        (lambda a=0, b=1, *, d=2, **more: 0, False),
        (lambda a, *, d=2: 0, True),
        (lambda b=1, a=0, *, d=2: 0, True),
        (lambda a, c=0, b=1, *, d=2: 0, True),
        (lambda a, *, b=1, d=2: 0, True),
        (lambda a, b=1, *, d=3: 0, True),
        (lambda a, b=1, *, d=2, e: 0, True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(function, broken):
    old, new = ({"f": {"parameters": surface.parameters(f)}} for f in (lambda a, b=1, *, d=2: 0, function))
    assert bool(list(breaks(old, new))) == broken
    assert len(list(breaks({"a": {"b": 1}, "c": [1], "d": 1}, {"a": {}, "c": [2], "d": 2, "e": 0}))) == 3


@pytest.mark.parametrize(
    "module", [witness, wrong_answer, trace, vectors, checkpoints, summaries], ids=lambda m: m.FORMAT
)
def test_each_version_of_each_format_has_its_frozen_sample(module):
    for version in range(1, module.VERSION + 1):
        (sample,) = needs.SAMPLES.glob(f"{module.FORMAT.removeprefix('tcdcheck-')}-{version}.json*")
        first = json.loads(sample.read_text().splitlines()[0])
        assert (first["format"], first["version"]) == (module.FORMAT, version)


def test_the_released_samples_stay_as_they_were():
    frozen = dict(line.split()[::-1] for line in (needs.SAMPLES / "SHA256SUMS").read_text().splitlines())
    now = {name: sha256((needs.SAMPLES / name).read_text().encode()).hexdigest() for name in frozen}
    assert now == frozen


CONVERSATION = (needs.SAMPLES / "protocol-1.jsonl").read_text().splitlines()


@pytest.mark.parametrize("line", range(0, len(CONVERSATION), 2))
def test_the_protocol_sends_the_frozen_requests_and_takes_the_frozen_replies(line):
    request_line, reply = CONVERSATION[line : line + 2]
    asked = json.loads(request_line)
    points = [list(map(decode, x)) for x in asked["points"]]
    options = {key: asked[key] for key in ("size", "distance", "sequential", "maximise") if key in asked}
    options["kind"] = "fraction" if "/" in request_line else "float64"
    program = Program([sys.executable, "-c", f"assert input() == {request_line!r}; print({reply!r})"])
    verdict = check_input(program, asked["role"], points, repeats=1, **options)
    assert verdict, verdict.reason
