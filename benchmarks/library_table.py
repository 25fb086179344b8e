"""Rewrites the table in docs/libraries.md from the installed libraries: python benchmarks/library_table.py

Beside the extra `tensors`, it needs evotorch, evox and qdax. The conventions are left blank where even the best leave
over a tenth of the sampled answers wrong.
"""

import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from doc_tables import rewrite

from tcdcheck.adapters import LIBRARIES, library
from tcdcheck.oracle.judging.wrong_answer import WrongAnswer, show_point
from tcdcheck.storage.notation import show_decimal

OTHERS = Path(__file__).parents[1] / "examples" / "other_libraries.py"


def subjects():
    for found in map(library, LIBRARIES):
        for role in [*found.roles, *["tournament"] * bool(found.tournament)]:
            yield f"{found.name} {found.version}", role, ["--library", found.name]
    torch, jax = ["--kind", "torch"], ["--kind", "jax"]
    for name, role, *target in (
        ("inspyred", "survival", f"{OTHERS}:inspyred_survival"),
        ("pygad", "ranks", f"{OTHERS}:pygad_ranks"),
        ("pygad", "survival", f"{OTHERS}:pygad_survival"),
        ("paretoset", "distance", "paretoset:crowding_distance"),
        ("paretoset", "ranks", "paretoset:paretorank"),
        ("paretoset", "filter", "paretoset:paretoset"),
        ("moocore", "ranks", "moocore:pareto_rank"),
        ("moocore", "filter", "moocore:is_nondominated"),
        ("moocore", "ranks", "moocore:pareto_rank", "--infinite"),
        ("evotorch", "survival", f"{OTHERS}:evotorch_survival", *torch, "--min-objectives", "2"),
        ("evox", "distance", f"{OTHERS}:evox_distance", *torch),
        ("evox", "ranks", "evox.operators.selection:non_dominate_rank", *torch),
        ("evox", "survival", f"{OTHERS}:evox_survival", *torch),
        ("qdax", "distance", f"{OTHERS}:qdax_distance", *jax),
        ("qdax", "filter", "qdax.utils.pareto_front:compute_pareto_front", *jax),
        ("qdax", "survival", f"{OTHERS}:qdax_survival", *jax),
    ):
        yield f"{name} {version(name)}", role, target


def fault(witness: WrongAnswer) -> str:
    if witness.is_large:
        return f"{len(witness.points):,} points"
    answer = witness.answer
    shown = (
        f"[{', '.join(show_decimal(x, 4) for x in answer)}]"
        if isinstance(answer, list)
        else f"a {witness.fault} answer"
    )
    return f"{' '.join(map(show_point, witness.points))}{f', N={witness.size}' * bool(witness.size)} gives {shown}"


def rows():
    for name, role, target in subjects():
        with TemporaryDirectory() as folder:
            saved = Path(folder, "witness.json")
            command = ["tcdcheck", "check", *target, "--role", role, "--discover", "--json", "--out", str(saved)]
            result = json.loads(subprocess.run([sys.executable, "-m", *command], stdout=subprocess.PIPE).stdout)
            witness = fault(WrongAnswer.load(saved)) if saved.exists() else ""
        conventions = ", ".join(f"`{one}`" for one in result["conventions"]) or "none"
        is_near = 10 * result["discovered"]["unexplained"] <= result["discovered"]["sampled"] or "malformed" in witness
        shown = role + ", infinite values" * result["infinite"]
        yield name, shown, result["status"], conventions if is_near else "", witness


if __name__ == "__main__":
    rewrite("libraries.md", ("Library", "Role", "Verdict", "Conventions", "Fault"), rows())
