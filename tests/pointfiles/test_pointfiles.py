import gzip
import io
import lzma
from fractions import Fraction as F
from pathlib import Path

import needs
import numpy as np
import pytest

from tcdcheck import InputError, read_points

POINTS = [(F(3, 2), 20), (F(5, 2), 10), (F(1, 4), 35)]
CSV = "cost,time\n1.5,20\n2.5,10\n0.25,35\n"


def npy(array):
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def run(content, name="points", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_points(tmp_path / name, **options)

    return run


SAME = {
    "csv": CSV,
    "no header": CSV[10:],
    "tsv": CSV.replace(",", "\t"),
    "spaces": "# c\n 1.5  20 # first\n2.5e0 1e1\n.25\t+35 \n\n",
    "bom": CSV.encode("utf-8-sig"),
    "bom on a number": CSV[10:].encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 unmarked": CSV.encode("utf-16-le"),
    "code page": CSV.replace("cost", "coût").encode("cp1252"),
    "windows": CSV.replace("\n", "\r\n"),
    "old mac": CSV.replace("\n", "\r"),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": "1,5 20\n2,5 10\n0,25 35",
    "quoted decimal commas": '"1,5",20\n"2,5",10\n"0,25",35',
    "excel hint": "sep=;\n" + CSV.replace(",", ";"),
    "titles": "Results of run 7\nExported,2024\n\n" + CSV,
    "empty rows": CSV.replace("20\n", "20\n\n,\n"),
    "trailing commas": CSV.replace("\n", ",\n"),
    "repeated header": CSV.replace("20\n", "20\ncost,time\n"),
    "pandas index": ",0,1\n0,1.5,20\n1,2.5,10\n2,0.25,35",
    "r table": '"a" "b"\n"1" 1.5 20\n"2" 2.5 10\n"3" 0.25 35',
    "labels": 'name,a,b,run\n"x, y",1.5,20,4\nz,2.5,10,9\n1to2,0.25,35,4',
    "hash heading": "#,a,b\n1,1.5,20\n2,2.5,10\n3,0.25,35",
    "fractions": "3/2 20\n5/2 10\n1/4 35",
    "json": "[[1.5, 20], [2.5, 10], [0.25, 35]]",
    "json key": '{"about": "x", "points": [[1.5, 20], [2.5, 10], [0.25, 35]]}',
    "json records": '[{"id": 7, "a": 1.5, "b": 20}, {"b": 10, "a": 2.5, "id": 3}, {"id": 5, "a": 0.25, "b": 35}]',
    "json columns": '{"a": [1.5, 2.5, 0.25], "b": [20, 10, 35]}',
    "json lines": "[1.5, 20]\n[2.5, 10]\n[0.25, 35]\n",
    "npy": npy(np.array(POINTS, dtype=float)),
    "gzip": gzip.compress(CSV.encode("utf-16")),
    "xz": lzma.compress(npy(np.array(POINTS, dtype=np.float32))),
}


@pytest.mark.parametrize("form", SAME)
def test_reads_like_the_clean_file(read, form):
    assert [s.points for s in read(SAME[form]).sets] == [POINTS]


def test_text_is_decimal_and_npy_is_binary(read):
    assert read("0.1 1").sets[0].points == read("[[0.1, 1]]").sets[0].points == [(F(1, 10), 1)]
    assert read(npy(np.array([[0.1]]))).sets[0].points == [(F(0.1),)]


def test_sets(read):
    text = "1 2\n3 4\n\n\n5 6\n# next\n7 8\n"
    assert [s.places for s in read(text).sets] == [[1, 2], [5], [7]]
    assert len(read(text.replace(" ", "\t")).sets) == len(read("[[[1]], [[2]], [[3]]]").sets) == 3
    assert len(read(text, merge=True).sets) == len(read(text.replace(" ", "\t"), "a.tsv").sets) == 1
    grouped = read("run,a,b\n1,5,6\n2,7,8\n1,9,3\n", group_by="run")
    assert [(s.label, s.points) for s in grouped.sets] == [("run=1", [(5, 6), (9, 3)]), ("run=2", [(7, 8)])]


@pytest.mark.parametrize("columns", ["time,cost", "2,1", ["TIME", 1]])
def test_columns_by_name_or_number(read, columns):
    assert read(CSV, columns=columns).sets[0].points[0] == (20, F(3, 2))


def test_an_index_is_never_taken_silently(read):
    assert "'id'" in read("id,a,b\n7,1,2\n3,2,1\n").notes[0]
    assert "like an index" in read("0 2\n1 1\n2 0\n").notes[0]
    assert "like an index" in read("10,0.5,0.7\n11,0.4,0.8\n").notes[0]
    assert "look like rows" in read("name,a,b\n#1,1,2\nb,5,6\n").notes[0]
    assert read("f1 f2\n0 2\n1 1\n2 0\n").notes == []
    with pytest.raises(InputError, match="like an index"):
        read("1 1.5 20\n2 2.5 10\n3 0.25 35\n")
    assert read("1 1.5 20\n2 2.5 10\n3 0.25 35\n", columns="2-3").sets[0].points == POINTS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("a,b\n", "no rows"),
        ("[]", "no rows"),
        ("nan,nan\n1,2\n3,4\n", "line 1, column 1: nan is not a finite"),
        ("a,b\n1,2\n3,-inf\n", r"line 3, column 2 \('b'\): -inf is not a finite"),
        ("1,x\n1,2\n3,4\n5,6\n", "line 1, column 2: 'x' is not a number"),
        ("a,b\n1,x\n1,2\n3,4\n5,6\n", "line 2, column 2"),
        ("a,b\n1,2\n#N/A,4\n5,6\n", "line 3, column 1"),
        ("a,b\n1,2\n3\n4,5\n", "line 3, column 2 .*missing"),
        ("a,b\n5%,2\n3%,4\n", "line 2, column 1"),
        ("1 2\n3 4 5\n6 7\n", "line 2 has 3 columns, but line 1 has 2"),
        ("[[1, 2], [3]]", "row 1 has 1 columns"),
        ("[[1, NaN]]", "row 0, column 2"),
        ("[[1, 2],", "not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("1e999999999 1\n", "exponent"),
        ("9" * 2000 + " 1\n", "digits"),
        (" ".join(["5"] * 1001), "more than 1,000"),
        ("1,234\t5\n2,500\t6\n", "decimals or thousands"),
        ("1,5;2\n2.5;6\n", "decimal mark"),
        ("0,1\n0.5,0.7\n0.1,0.9\n", "--header"),
        ('a,b\n1,2\n"3,4\n5,6\n', "line 3: a quote"),
        ("n,a,b\nx,1,2\nTotal,1,2\n", "totals"),
        (gzip.compress(CSV.encode())[:-9], "damaged"),
        (npy(np.array([[np.nan]])), "row 0, column 1"),
        (npy(np.array([[None]])), "not a readable"),
        (npy(np.zeros((9, 2)))[:-5], "not a readable"),
        ("1 000,2 000\n3 000,1 000\n", "thousands"),
        ("f1,f2\nfailed,failed\n1,2\n3,4\n", "line 2 has no numbers"),
        (b"PK\x03\x04", "zip"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_errors_name_the_place(read, content, message):
    with pytest.raises(InputError, match=f"points: .*{message}"):
        read(content)


def test_the_data_that_moocore_ships(cli):
    moocore = needs.module("moocore")
    folder = Path(moocore.__file__).parent / "data"
    tables = [path for path in folder.iterdir() if path.is_file() and path.suffix != ".csv"]
    assert len(tables) >= 5
    for path in tables:
        ours = [[*map(float, x), number] for number, s in enumerate(read_points(path).sets, 1) for x in s.points]
        assert ours == moocore.read_datasets(path).tolist()
    result = cli("select", folder / "input1.dat", "--size", 3, "--minimise", "--json")
    assert [len(s["survivors"]) for s in result.json["sets"]] == [3] * 10
    labelled = read_points(folder / "tpls50x20_1_MWT.csv", group_by="algorithm,run")
    assert (labelled.objectives, len(labelled.sets)) == (["Makespan", "WeightedTardiness"], 7 * 15)
