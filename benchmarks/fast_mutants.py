"""`check` against a plain random search, on mutants of fast code: python benchmarks/fast_mutants.py [SEEDS [FOLDER]]

`yardstick/` has six correct implementations in C. Each mutant changes one operator, number or function in one of them,
and is built with the address sanitizer, so that a stray access is a crash on every run. The random search shares
nothing with the plan of `check`. Where a mutant's answer differs from the original's, the judge says whether it is
wrong. Each mutant that the search refutes then gets the default plan of `check`, up to its first fault. FOLDER keeps
the builds and the results of the search between runs. The exit code is 1 if `check` misses a mutant on any seed.
"""

import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

import numpy as np

from tcdcheck import Program, fast, judge_distances, judge_ranks, judge_survivors
from tcdcheck.jobs.workers import each_result
from tcdcheck.oracle.checking.deadline import Deadline
from tcdcheck.oracle.checking.examination import Examination
from tcdcheck.oracle.inputs.domain import Domain
from tcdcheck.oracle.inputs.plan import Guide, planned, stages_for
from tcdcheck.oracle.judging.roles import ROLES
from tcdcheck.oracle.legality.rules import Rules

SOURCES = Path(__file__).with_name("yardstick")
SHAPES = {"sweep": "distance", "tree": "distance", "heap": "survival"} | dict.fromkeys(
    ("presorted", "merge", "divide"), "ranks"
)
SWAPS = {
    " < ": " <= ", " <= ": " < ", " > ": " >= ", " >= ": " > ", " == ": " != ", " != ": " == ", " + ": " - ",
    " - ": " + ", " && ": " || ", " || ": " && ", " += ": " = ", " |= ": " = ", " & ": " | ", "fmin": "fmax",
    "fmax": "fmin", "fabs": "", "break": "continue", "continue": "break",
}  # fmt: skip
BANDS = ((2, 12, 170_000), (13, 60, 29_000), (61, 400, 950), (401, 2100, 50))  # rows from and to, and how many inputs
JUDGED = 200  # of the answers that differ from the original's, at most, in each band
BUILD = ["cc", "-O1", "-w", "-fsanitize=address", f"-I{SOURCES}"]
os.environ["ASAN_OPTIONS"] = (
    "detect_leaks=0:quarantine_size_mb=1:malloc_context_size=0:symbolize=0:hard_rss_limit_mb=2000"
)


def mutants(shape: str) -> list[tuple[str, str]]:
    """Each is its name and its source."""
    text, found = (SOURCES / f"{shape}.c").read_text(), []
    for match in re.finditer("|".join([r"//.*|#.*|\b\d+\b", *map(re.escape, SWAPS)]), text):
        if new := str(int(match[0]) + 1) if match[0].isdigit() else SWAPS.get(match[0]) or " " * (match[0] == "fabs"):
            line, column = text.count("\n", 0, match.start()) + 1, match.start() - text.rfind("\n", 0, match.start())
            name = f"{shape}.c:{line}:{column} {match[0].strip()} to {new.strip() or 'nothing'}"
            found.append((name, text[: match.start()] + new + text[match.end() :]))
    return found


def random_inputs(role: str, band: int) -> Iterator[tuple[np.ndarray, int]]:
    """Whole numbers on a grid of any fineness: anywhere in a box, on a plane or near a sphere."""
    rng, (fewest, most, count) = np.random.default_rng(band), BANDS[band]
    for _ in range(count):
        n, m = int(rng.integers(fewest, most + 1)), int(rng.choice([1, 2, 2, 2, 3, 3, 3, 4, 5, 8]))
        points, kind = rng.random((n, m)), rng.integers(3)
        points /= np.linalg.norm(points, kind, axis=1, keepdims=True) if kind and m > 1 else 1
        points = np.round(points * 2 ** rng.uniform(1, rng.choice([5, 20])))
        if role == "distance":
            points = points[fast.ranks(points) == 0]
        yield points, int(rng.integers(1, len(points) + 1)) if role == "survival" else 0


def built(folder: Path, name: str, source: str) -> Path:
    if not (program := folder / re.sub(r"[^\w]+", "_", name.partition(" ")[0])).exists():
        subprocess.run(
            [*BUILD, "-o", program, folder / "main.o", "-xc", "-", "-lm"], input=source, text=True, check=True
        )
    return program


def answers(program: Path, file: Path, seconds: float) -> np.ndarray:
    subprocess.run(
        [program, file, out := program.with_suffix(".out")], timeout=seconds, check=True, capture_output=True
    )
    values = np.fromfile(out)
    out.unlink()
    return values


def prepare(folder: Path, task: tuple[str, int]) -> None:
    """Writes a band's inputs, where each begins, and the answers of the originals."""
    role, band = task
    if (file := folder / f"{role}-{band}").with_suffix(".npy").exists():
        return
    starts = [(0, 0)]
    with file.open("wb") as out:
        for points, size in random_inputs(role, band):
            out.write(np.array([*points.shape, size], np.int32).tobytes() + points.tobytes())
            starts.append((out.tell(), starts[-1][1] + len(points)))
    for shape in (shape for shape in SHAPES if SHAPES[shape] == role):
        original = built(folder, f"{shape}{band}", (SOURCES / f"{shape}.c").read_text())
        np.save(folder / f"{shape}-{band}-answers", answers(original, file, 600))
    np.save(file, starts)


def stored(file: Path) -> np.ndarray:
    return np.load(file, "r") if file.suffix else np.memmap(file, mode="r")


def is_wrong(role: str, data: np.ndarray, answer: np.ndarray) -> bool:
    n, m, size = data[:12].view(np.int32).tolist()
    points = np.frombuffer(data[12:].tobytes()).reshape(n, m)
    if role == "survival":
        return judge_survivors(points, answer[answer != -1], size=size, sequential=True, budget=1).status == "fail"
    return (judge_ranks if role == "ranks" else judge_distances)(points, answer, budget=1).status == "fail"


def search_refutes(folder: Path, shape: str, program: Path) -> bool:
    role = SHAPES[shape]
    for band in range(len(BANDS)):
        try:
            given = answers(program, file := folder / f"{role}-{band}", 60)
        except subprocess.CalledProcessError:
            return True
        except subprocess.TimeoutExpired:
            return band < 2  # on small inputs that is a hang, but on large ones a correct mutant may only be slow
        starts, expected = stored(file.with_suffix(".npy")), stored(folder / f"{shape}-{band}-answers.npy")
        differing = np.flatnonzero(~np.isclose(given, expected, rtol=1e-10, atol=0))
        for j in np.unique(np.searchsorted(starts[:, 1], differing, "right") - 1)[: JUDGED // 4**band + 1]:
            (start, first), (stop, last) = starts[j : j + 2]
            if is_wrong(role, stored(file)[start:stop], given[first:last]):
                return True
    return False


def check_refutes(shape: str, program: Path, seed: int) -> bool:
    domain = Domain(ROLES[SHAPES[shape]], Rules(sequential=shape == "heap"), more_objectives=True, in_python=False)
    with Program([program], "text") as subject:
        exam, guide = Examination(subject, domain, 0.5, Deadline(), whole=True), Guide(set())
        every = (one.case for stage in stages_for(domain) for one in planned(stage, domain, seed, 1, guide))
        return any(exam.attempt(case).status == "fail" for case in every)


def examine(folder: Path, seeds: range, task: tuple[str, str, str]) -> list[int] | None:
    """The seeds on which `check` misses it. None if the search does not refute it."""
    shape, name, source = task
    program = built(folder, name, source)
    if not (result := program.with_suffix(".refuted")).exists():
        result.write_text("yes" * search_refutes(folder, shape, program))
    return [seed for seed in seeds if not check_refutes(shape, program, seed)] if result.read_text() else None


if __name__ == "__main__":
    seeds, folder = range(int(sys.argv[1]) if sys.argv[1:] else 3), Path(sys.argv[2] if sys.argv[2:] else mkdtemp())
    folder.mkdir(exist_ok=True)
    subprocess.run([*BUILD, "-c", "-o", folder / "main.o", SOURCES / "main.c"], check=True)
    list(
        each_result(
            partial(prepare, folder), [(role, band) for role in set(SHAPES.values()) for band in range(len(BANDS))]
        )
    )
    originals = [built(folder, shape, (SOURCES / f"{shape}.c").read_text()) for shape in SHAPES]
    counts, tasks = Counter(), [(shape, *mutant) for shape in SHAPES for mutant in mutants(shape)]
    for (_, name, _), missed in each_result(partial(examine, folder, seeds), tasks):
        counts["not refuted by the search" if missed is None else "missed" if missed else "refuted on every seed"] += 1
        if missed:
            print(f"{name}: missed on the seeds {missed}", flush=True)
    accused = [shape for shape, program in zip(SHAPES, originals) if check_refutes(shape, program, 0)]
    print(
        f"{len(tasks)} mutants on {len(seeds)} seeds: {dict(counts)}. Originals that `check` fails: {accused or 'none'}"
    )
    sys.exit(bool(counts["missed"] or accused))
