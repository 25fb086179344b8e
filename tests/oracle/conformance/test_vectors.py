import json
from pathlib import Path

import brute
import needs
import pytest
from brute_conventions import survivor_sets

from tcdcheck.oracle.conformance import vectors
from tcdcheck.oracle.conformance.bugs import BUGS, MISREADINGS
from tcdcheck.oracle.inputs.tricky_inputs import CONSTRAINED
from tcdcheck.oracle.judging.roles import RANKS
from tcdcheck.oracle.legality.question import Case
from tcdcheck.oracle.legality.rules import Rules


@pytest.mark.slow
def test_the_file_fits_its_schema_lists_all_legal_answers_and_exposes_every_bug(cli):
    jsonschema = needs.module("jsonschema")
    assert cli("vectors", "--out", "v.json").code == 0
    document, schema = (json.loads(Path(name).read_text()) for name in ("v.json", "v.schema.json"))
    jsonschema.validate(document, schema)
    jsonschema.validate(json.loads((needs.SAMPLES / "vectors-1.json").read_text()), schema)
    assert (document["version"], any("violations" in v for v in document["vectors"])) == (1, False)
    assert not jsonschema.Draft202012Validator(schema).is_valid(document | {"vectors": [{"id": "x"}]})
    assert len({v["id"] for v in document["vectors"]}) == len(document["vectors"])
    assert {bug for v in document["vectors"] for bug in v["exposes"]} == set(BUGS)
    for v in document["vectors"]:
        points = tuple(map(tuple, v["points"]))
        if v["role"] == "ranks":
            assert v["answers"] == [brute.ranks(points)]
        elif v["role"] == "distance":
            tables = brute.tables(points, tuple(range(len(points))), v["distance"])
            assert {tuple(map(float, a)) for a in v["answers"]} == {tuple(map(float, t.values())) for t in tables}
        else:
            assert set(map(frozenset, v["answers"])) == brute.survivor_sets(
                points, v["size"], v["distance"], v["sequential"]
            )


def test_vectors_with_constraints():
    jsonschema = needs.module("jsonschema")
    document, described = json.loads((needs.SAMPLES / "vectors-2.json").read_text()), vectors.schema()
    jsonschema.validate(document, described)
    fresh = [
        vectors._vector(name, RANKS, Case(tuple(rows), None, v), Rules()) for name, (rows, v) in CONSTRAINED.items()
    ]
    assert {bug for vector in fresh for bug in vector.exposes} == set(MISREADINGS)
    for v in document["vectors"]:
        points, violations = tuple(map(tuple, v["points"])), tuple(v["violations"])
        if v["role"] == "ranks":
            assert v["answers"] == [brute.constrained_ranks(points, violations)]
        else:
            legal = survivor_sets(points, v["size"], v["distance"], v["sequential"], (), violations)
            assert set(map(frozenset, v["answers"])) == legal


@pytest.mark.slow
def test_the_command_writes_the_frozen_vectors_with_constraints(cli):
    assert cli("vectors", "--constrained", "--out", "v.json").code == 0
    document, frozen = (json.loads(path.read_text()) for path in (Path("v.json"), needs.SAMPLES / "vectors-2.json"))
    assert (document["version"], all(v in document["vectors"] for v in frozen["vectors"])) == (2, True)
