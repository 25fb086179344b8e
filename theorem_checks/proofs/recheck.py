"""Has Coq check the proofs, and runs the model against the reference. `make record-proofs` runs this file."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.workers import cores
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.files import atomic, write_json
from tcdcheck.theorem_checks.proofs import coq_sources, model_answers
from tcdcheck.theorem_checks.proofs.certificate_questions import certificate_questions
from tcdcheck.theorem_checks.proofs.coq_sources import CLOSED
from tcdcheck.theorem_checks.proofs.model_questions import Question, further_questions, shipped_questions

TOOLS = ("coqc", "coqdep", "coqchk", "ocamlfind", "ocamlopt")
INSTALL = "On Debian 12, `apt-get install coq` installs all of it. With opam, run `opam install coq.8.16.1`."
SECONDS = 900  # for one call of a tool
_ROOT = ("-Q", ".", "TCD")
_NOTHING_ASSUMED = 4  # coqchk lists axioms, and three kinds of checks that can be switched off


class Rejected(Exception):
    """A proof does not check, or the model and the reference differ."""


def _run(folder: Path, *command: str, given: str = "") -> str:
    done = subprocess.run(command, cwd=folder, input=given, capture_output=True, text=True, timeout=SECONDS)
    if done.returncode < 0:
        raise subprocess.SubprocessError(f"{command[0]} was ended by signal {-done.returncode}")
    if done.returncode:
        raise Rejected(f"{Path(command[0]).name} says: {(done.stderr or done.stdout).strip()[-1500:]}")
    return done.stdout + done.stderr * (command[0] == "coqchk")


def _compile(folder: Path, files: Sequence[str], pool: ThreadPoolExecutor) -> None:
    needs = {}
    for line in _run(folder, "coqdep", *_ROOT, *files).splitlines():
        made, _, used = line.partition(":")
        if (target := made.split()[0]).endswith(".vo"):
            needs[target[:-1]] = [name[:-1] for name in used.split() if name.endswith(".vo")]
    order = TopologicalSorter(needs)
    order.prepare()
    while ready := order.get_ready():
        list(pool.map(lambda file: _run(folder, "coqc", *_ROOT, file), ready))
        order.done(*ready)


def _assumptions(folder: Path, modules: Sequence[str]) -> dict[str, str]:
    """Coq first confirms that each proof is one of the statement as it is printed, and of nothing else."""
    lines = [f"Require Import {' '.join(modules)}."]
    for statement in (wanted := coq_sources.statements()):
        file = next(file for file, group in coq_sources.GROUPS.items() if group == statement.group)
        lines += [
            f"Definition checked_{statement.name} : TCD.Statements.{file}.{statement.name} := {statement.name}_holds.",
            f'Redirect "{statement.name}" Print Assumptions checked_{statement.name}.',
        ]
    (folder / "Assumptions.v").write_text("\n".join(lines) + "\n")
    _run(folder, "coqc", *_ROOT, "Assumptions.v")
    return {one.name: " ".join((folder / f"{one.name}.out").read_text().split()) for one in wanted}


def _check_again(folder: Path, modules: Sequence[str]) -> None:
    said = _run(folder, "coqchk", "-silent", "-o", *_ROOT, *modules)
    if len(re.findall(r": <none>", said)) < _NOTHING_ASSUMED or re.search(r"^\* .*:\s*$", said, re.MULTILINE):
        raise Rejected(f"coqchk finds assumptions: {' '.join(said.split())[-600:]}")


def _ask_the_model(folder: Path, questions: Sequence[Question]) -> list[list[Any]]:
    printed = _run(folder, str(folder / "answer"), given=model_answers.as_input(questions)).splitlines()
    return [model_answers.from_output(question, line) for question, line in zip(questions, printed, strict=True)]


def _compare(folder: Path) -> tuple[list[str], int]:
    """The model's answers to the shipped questions, and how many questions the reference answers alike."""
    _run(folder, "ocamlfind", "ocamlopt", "-w", "-a", "model.mli", "model.ml", "Answers/answer.ml", "-o", "answer")
    questions = [*shipped_questions(), *further_questions()]
    answers = _ask_the_model(folder, questions)
    for question, answer in zip(questions, answers):
        if difference := model_answers.disagreement(question, answer):
            raise Rejected(difference)
    return model_answers.as_lines(shipped_questions(), answers), len(questions)


def _compare_certificates(folder: Path) -> dict[str, int]:
    """How many the oracle's checker and the model both accept, and how many they both reject."""
    questions, counts = list(certificate_questions()), {"accepted": 0, "rejected": 0}
    printed = _run(folder, str(folder / "answer"), given=model_answers.as_input(questions)).split()
    for question, line in zip(questions, printed, strict=True):
        word = "accepted" if json.loads(line) else "rejected"
        if question.is_accepted() != json.loads(line):
            raise Rejected(f"the checker differs from the Coq model, which has {word} {question}")
        counts[word] += 1
    return counts


def _checked(tell: Callable[[str], object]) -> tuple[dict[str, Any], list[str]]:
    with TemporaryDirectory() as name, ThreadPoolExecutor(cores()) as pool:
        folder, before = Path(name), coq_sources.sources()
        files = [file for file in coq_sources.export(folder) if file.endswith(".v")]
        modules = [f"TCD.{file[:-2].replace('/', '.')}" for file in files if file.startswith("Proofs/")]
        version = _run(folder, "coqc", "--print-version").split()[0]
        tell(f"compiling {len(files)} files with Coq {version}")
        _compile(folder, files, pool)
        assumptions = _assumptions(folder, modules)
        if assumed := [f"{name} rests on {said:.200}" for name, said in assumptions.items() if said != CLOSED]:
            raise Rejected("; ".join(assumed))
        tell("running coqchk, and the model against the reference")
        checking = pool.submit(_check_again, folder, modules)
        lines, compared = _compare(folder)
        certificates = _compare_certificates(folder)
        checking.result()
    if coq_sources.sources() != before:
        raise subprocess.SubprocessError("the sources changed while they were checked")
    return {"coq": version, "assumptions": assumptions, "compared": compared, "certificates": certificates}, lines


def recheck(tell: Callable[[str], object] = lambda note: None) -> Verdict:
    """Passes if Coq accepts every statement without assumptions, and the model answers as the reference does."""
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        return Verdict("unknown", f"rechecking needs Coq and OCaml, but {missing[0]} was not found. {INSTALL}")
    try:
        record, lines = _checked(tell)
        if lines != model_answers.shipped_lines():
            raise Rejected("the model's answers are not those in the package")
    except Rejected as error:
        with suppress(OSError):
            coq_sources.local_record_file().unlink()
        return Verdict("fail", str(error))
    except (subprocess.SubprocessError, KeyboardInterrupt) as error:
        return Verdict("unknown", str(error) or "interrupted")
    record |= {"digest": coq_sources.digest()}
    with suppress(OSError, InputError):  # then `verify` goes by the shipped record
        coq_sources.local_record_file().parent.mkdir(parents=True, exist_ok=True)
        write_json(coq_sources.local_record_file(), record)
    reason = (
        f"Coq {record['coq']} proves all {len(record['assumptions'])} statements without assumptions, "
        f"and coqchk agrees.\nThe model and the reference answer {record['compared']:,} questions alike.\n"
        f"The model and the judges' checker accept the same {record['certificates']['accepted']:,} certificates, "
        f"and reject the same {record['certificates']['rejected']:,}."
    )
    changed = "" if coq_sources.shipped_record() else " These are not the sources of the shipped record."
    return Verdict("pass", reason + changed, details=record)


def _write_record() -> None:
    record, lines = _checked(print)
    if lines != model_answers.shipped_lines():
        with atomic(coq_sources.FOLDER / coq_sources.ANSWERS) as file:
            file.write(model_answers.packed(lines))
    with atomic(coq_sources.FOLDER / coq_sources.RECORD) as file:
        file.write(json.dumps({"digest": coq_sources.digest(), **record}, indent=2).encode() + b"\n")


if __name__ == "__main__":
    try:
        _write_record()
    except (Rejected, subprocess.SubprocessError) as error:
        sys.exit(str(error))
