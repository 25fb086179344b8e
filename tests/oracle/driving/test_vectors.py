import json
from pathlib import Path

import brute
import needs

from tcdcheck.oracle.driving.bugs import BUGS


def test_the_file_fits_its_schema_lists_all_legal_answers_and_exposes_every_bug(cli):
    jsonschema = needs.module("jsonschema")
    assert cli("vectors", "--out", "v.json").code == 0
    document, schema = (json.loads(Path(name).read_text()) for name in ("v.json", "v.schema.json"))
    jsonschema.validate(document, schema)
    jsonschema.validate(json.loads((needs.SAMPLES / "vectors-1.json").read_text()), schema)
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
