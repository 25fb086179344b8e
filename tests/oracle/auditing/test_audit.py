import gzip
import json
import tracemalloc
from pathlib import Path

import pytest
from needs import SAMPLES

from tcdcheck import InputError, audit

FROZEN = (SAMPLES / "trace-1.jsonl").read_text()
HEADER = {"format": "tcdcheck-trace", "version": 1}
STEP = {"combined": [[0, 4], [1, 3], [2, 2], [4, 0]], "survivors": [0, 2, 3]}
WITH_DISTANCES = STEP | {"critical": [0, 1, 2, 3], "distances": ["inf", 1.0, 1.5, "inf"]}
LINE = {"combined": [[k, 10 - k] for k in (0, 1, 2, 6, 10)], "survivors": [0, 4], "critical": [0, 1, 2, 3, 4]}
OMM = HEADER | {"problem": {"name": "omm", "n": 2}}
ENDS = {"combined": [[0, 2], [2, 0], [0, 2], [2, 0]], "survivors": [0, 1]}
TWINS = {
    "combined": [[0, 2], [1, 1], [1, 1], [2, 0]], "survivors": [0, 1, 3], "critical": [0, 1, 2, 3],
    "orders": [[3, 1, 2, 0], [0, 1, 2, 3]],
}  # fmt: skip


@pytest.fixture
def audited(tmp_path):
    def run(content, **options):
        if isinstance(content, list):
            content = "".join(json.dumps(line) + "\n" for line in [*content, {"end": True, "steps": len(content) - 1}])
        (tmp_path / "t").write_bytes(content.encode() if isinstance(content, str) else content)
        return audit(tmp_path / "t", **options)

    return run


@pytest.mark.parametrize(
    "content",
    [
        FROZEN,
        FROZEN.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        FROZEN.encode("utf-16"),
        gzip.compress(FROZEN.encode()),
    ],
    ids=["plain", "windows", "utf-16", "gzip"],
)
def test_the_frozen_trace_passes(audited, content):
    verdict = audited(content)
    assert (verdict.status, verdict.details["legal"]) == ("pass", FROZEN.count("\n") - 2)


def test_every_truncation_is_reported(audited):
    lines = FROZEN.splitlines(keepends=True)
    cuts = [FROZEN[:end] for end in range(len(lines[0]), len(FROZEN) - 1, 37)]
    for content in (*cuts, "".join(lines[:-2] + lines[-1:]), gzip.compress(FROZEN.encode())[:-20]):
        verdict = audited(content)
        assert (verdict.status, verdict.details["truncated"]) == ("unknown", True)


def test_a_foreign_trace_needs_only_vectors_and_survivors(audited):
    assert audited([HEADER, STEP])
    assert "nobody is ever removed" in str(audited([HEADER, {"combined": [[1]], "survivors": [0]}]))
    assert audited([HEADER, {"combined": [[1], [0]], "survivors": [0, 1]}]).status == "unknown"
    assert "no cut by distance" in audited([HEADER, {"combined": [[1], [0]], "survivors": [0]}]).reason
    assert audited([HEADER]).status == "unknown"
    worst = {"combined": [[0], [1]], "survivors": [0]}
    assert audited([HEADER | {"maximise": False}, worst])
    assert audited([HEADER, worst], maximise=False)
    assert not audited([HEADER, worst])


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([HEADER, STEP, STEP | {"survivors": [0, 1, 3]}], "line 3: row 2 is removed"),
        ([HEADER | {"size": 2}, STEP], "3 survivors, not 2"),
        ([HEADER, STEP | {"fronts": [[0, 2, 3], [1]]}], "has rank 1"),
        ([HEADER, WITH_DISTANCES | {"distances": ["inf", 1.1, 1.5, "inf"]}], "row 1 has 1.1"),
        ([HEADER, STEP | {"critical": [0, 1, 3], "distances": ["inf", 2, "inf"]}], "not the critical front"),
        ([HEADER, {"combined": [[1], [1]], "survivors": [1], "critical": [0, 1], "distances": ["inf", 0]}], "recorded"),
        ([HEADER, STEP, {"combined": [[0, 0]], "survivors": [0]}], "parents-kept"),
        ([HEADER, STEP | {"generation": 1}, {"combined": [[0, 0]], "survivors": [0], "generation": 1}], "parents-kept"),
        ([HEADER | {"sequential": True}, LINE | {"removals": [3, 2, 1]}], "recorded order of removals"),
        (
            [HEADER | {"sequential": True}, TWINS | {"survivors": [0, 3], "removals": [1, 2], "orders_kept": True}],
            "lead to",
        ),
        ([HEADER, TWINS | {"orders": [[3, 1, 2, 0], [0, 2, 1, 3]]}], "not correlated"),
        ([HEADER, TWINS | {"survivors": [0, 2, 3], "distances": ["inf", 0, 2, "inf"]}], "recorded distances"),
    ],
)
def test_wrong_steps(audited, lines, words):
    verdict = audited(lines)
    assert (verdict.status, words in verdict.reason) == ("fail", True), verdict.reason


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not a tcdcheck-trace"),
        ([HEADER | {"version": 99}], "version 99"),
        ([HEADER | {"minimise": True}], "unknown field"),
        ([HEADER, STEP | {"survivors": [9]}], "line 2"),
        ([HEADER, STEP, {"combined": [[0]], "survivors": [0]}], "1 objectives"),
        (FROZEN.replace('{"combined"', "{oops", 1), "line 2"),
        ([HEADER, STEP | {"distance": "classic"}], "not that of the header"),
        ([HEADER | {"size": 0}, STEP], "size"),
        ([HEADER | {"width": 1}, STEP], "width is given as 1"),
        (FROZEN.replace('"end":true', '"end":false'), "closing line"),
        (FROZEN + FROZEN, "more follows"),
        ([OMM, {"combined": [[0, 2], [7, 0]], "survivors": [1]}], r"line 2: \(7, 0\) is not a value of omm n=2"),
        ([OMM | {"width": 99}, ENDS], "width as 99, but omm n=2 m=2 has 3"),
        ([OMM, ENDS | {"width": 99}], "line 2: its width is 99"),
        ([OMM, ENDS | {"pareto": []}], "line 2: its Pareto values"),
        (
            [HEADER, {"combined": [[0], [1]], "survivors": [1], "pareto": [[0]]}],
            "line 2: one of its Pareto values is dominated",
        ),
        ([HEADER, ENDS, ENDS | {"parents": [[0, 2]]}], "line 3: its parents"),
        ([HEADER, ENDS | {"resorted": []}], "only a witness"),
    ],
    ids=range(18),
)
def test_damaged_traces(audited, content, message):
    with pytest.raises(InputError, match=message):
        audited(content)


def test_what_is_allowed_for_and_what_leaves_it_open(audited):
    assert audited([HEADER | {"sequential": True}, LINE | {"removals": [1, 2, 3]}])
    assert audited([HEADER, WITH_DISTANCES | {"distances": ["inf", 1.000001, 1.5, "inf"], "tolerance": 1e-5}])
    ends = {"combined": [[0, 1], [1, 0]], "survivors": [0], "critical": [0, 1], "distances": [1e14, 2e14]}
    assert audited([HEADER, ends], conventions=["large-infinity"])
    assert audited([HEADER, STEP, STEP | {"generation": 5}]).status == "unknown"


@pytest.mark.slow
def test_memory_does_not_grow_with_the_trace(audited, tmp_path):
    peaks = []
    for count in (100, 600):
        audited([HEADER, *[WITH_DISTANCES] * count])
        tracemalloc.start()
        audit(tmp_path / "t")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < 500 * 300  # a step takes more than a thousand bytes


def test_a_classic_run_is_legal_but_breaks_the_guarantee(cli):
    cli("run", "omm", "--n", 8, "--m", 4, "--distance", "classic", "--trace", "t.jsonl")
    result = cli("audit", "-", "--json", "--out", "w.json", stdin=Path("t.jsonl").read_bytes())
    assert (result.code, result.json["illegal"], result.json["witness"]["claim"]) == (1, 0, "theorem-2")
    assert cli("replay", "w.json").code == 1


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (0, {"combined": [[0, 0]] * 4, "generation": 0}, "line 3: R_t of generation 0 lacks survivors"),
        (5, {"combined": [[0, 0]] * 4, "generation": 2}, "line 3: the generation falls from 5 to 2"),
        (5, {"generation": 4}, "falls"),
        (0, {"survivors": [0]}, "line 3: the population shrinks from 2 to 1"),
    ],
)
def test_steps_that_are_not_one_run(audited, first, second, words):
    verdict = audited([HEADER, ENDS | {"generation": first}, ENDS | second])
    assert (verdict.status, words in verdict.reason) == ("unknown", True), verdict.reason
    assert "declares 2 runs" in audited([HEADER, ENDS | {"generation": first}, ENDS | second | {"parents": []}]).reason


def test_the_auditors_tolerance_wins(audited, cli, tmp_path):
    rounded = WITH_DISTANCES | {"distances": ["inf", 1.000001, 1.5, "inf"], "tolerance": 1e-5}
    assert "own tolerance of 1e-05" in audited([HEADER, rounded]).reason
    assert [cli("audit", tmp_path / "t", *flags).code for flags in ([], ["--tolerance", "float64"])] == [0, 1]
    assert [audited([HEADER, rounded], tolerance=t).status for t in ("exact", "float64", 1e-7, "float32")] == [
        "fail"
    ] * 3 + ["pass"]
    coarse = WITH_DISTANCES | {"distances": ["inf", 1.005, 1.5, "inf"], "tolerance": 0.009}
    assert [audited([HEADER, coarse]).status, audited([HEADER, coarse], tolerance=0.009).status] == ["unknown", "pass"]


def test_survivors_as_a_mask(audited):
    assert audited([HEADER, STEP | {"survivors": [1, 0, 1, 1]}])
    two = {"combined": [[1], [0]], "survivors": [1, 0]}
    assert [audited([HEADER | size, two]).status for size in ({"size": 1}, {"size": 2}, {})] == [
        "pass",
        "unknown",
        "unknown",
    ]


def test_a_minimised_benchmark(audited):
    verdict = audited(
        [OMM | {"maximise": False, "sequential": True}, ENDS | {"combined": [[0, 2], [2, 0], [1, 1], [2, 0]]}]
    )
    assert (verdict.status, verdict.details["monitor"].tallies["lemma-11"].decisive) == ("pass", 1)
