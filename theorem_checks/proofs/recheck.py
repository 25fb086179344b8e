"""Has Coq check the proofs, and runs the model against the reference. `make record-proofs` runs this file."""

import json
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tcdcheck.invariants.verdict import Verdict
from tcdcheck.jobs.workers import cores
from tcdcheck.reference.inputs import InputError
from tcdcheck.storage.files import atomic, write_json
from tcdcheck.theorem_checks.proofs import coq_sources, coq_tools, model_answers
from tcdcheck.theorem_checks.proofs.certificate_questions import certificate_questions
from tcdcheck.theorem_checks.proofs.coq_sources import CLOSED
from tcdcheck.theorem_checks.proofs.coq_tools import CannotRun, Rejected, run
from tcdcheck.theorem_checks.proofs.model_questions import Question, further_questions, shipped_questions

TESTED = ("8.16", "9.2")  # the versions that are known to accept the shipped proofs
Progress = Callable[[int, int, str], object]


def _assumptions(folder: Path, modules: Sequence[str]) -> dict[str, str]:
    """Coq first confirms that each proof is one of the statement as it is printed, and of nothing else."""
    lines = [f"Require Import {' '.join(modules)}."]
    for statement in (wanted := coq_sources.statements()):
        module = statement.file[:-2].replace("/", ".")
        lines += [
            f"Definition checked_{statement.name} : TCD.{module}.{statement.name} := {statement.name}_holds.",
            f'Redirect "{statement.name}" Print Assumptions checked_{statement.name}.',
        ]
    (folder / "Assumptions.v").write_text("\n".join(lines) + "\n")
    coq_tools.compile_one(folder, "Assumptions.v")
    return {one.name: " ".join((folder / f"{one.name}.out").read_text().split()) for one in wanted}


def _ask_the_model(folder: Path, questions: Sequence[Question]) -> list[list[Any]]:
    printed = run(folder, str(folder / "answer"), given=model_answers.as_input(questions)).splitlines()
    return [question.read(json.loads(line)) for question, line in zip(questions, printed, strict=True)]


def _compare(folder: Path) -> tuple[list[str], int]:
    """The model's answers to the shipped questions, and how many questions the reference answers alike."""
    run(folder, "ocamlfind", "ocamlopt", "-w", "-a", "model.mli", "model.ml", "Answers/answer.ml", "-o", "answer")
    questions = [*shipped_questions(), *further_questions()]
    answers = _ask_the_model(folder, questions)
    for question, answer in zip(questions, answers):
        if difference := model_answers.disagreement(question, answer):
            raise Rejected(difference)
    return model_answers.as_lines(shipped_questions(), answers), len(questions)


def _compare_certificates(folder: Path) -> dict[str, int]:
    """How many the oracle's checker and the model both accept, and how many they both reject."""
    questions, counts = list(certificate_questions()), {"accepted": 0, "rejected": 0}
    printed = run(folder, str(folder / "answer"), given=model_answers.as_input(questions)).split()
    for question, line in zip(questions, printed, strict=True):
        word = "accepted" if json.loads(line) else "rejected"
        if question.is_accepted() != json.loads(line):
            raise Rejected(f"the checker differs from the Coq model, which has {word} {question}")
        counts[word] += 1
    return counts


def _proved(folder: Path, pool: ThreadPoolExecutor, progress: Progress) -> tuple[dict[str, Any], list[str]]:
    files = [file for file in coq_sources.export(folder) if file.endswith(".v")]
    modules = [f"TCD.{file[:-2].replace('/', '.')}" for file in files if file.startswith(("Proofs/", "Analysis/"))]
    numbers = count(1)

    def report(note: str) -> None:
        progress(next(numbers), len(files) + 4, note)

    coq_tools.compile_all(folder, files, pool, report)
    report("assumptions")
    assumptions = _assumptions(folder, modules)
    if assumed := [f"{name} rests on {said:.200}" for name, said in assumptions.items() if said != CLOSED]:
        raise Rejected("; ".join(assumed))
    checking = pool.submit(coq_tools.check_again, folder, modules)
    report("the model against the reference")
    lines, compared = _compare(folder)
    report("the model against the judges' checker")
    certificates = _compare_certificates(folder)
    report("coqchk")
    checking.result()
    return {"assumptions": assumptions, "compared": compared, "certificates": certificates}, lines


def _checked(tell: Callable[[str], object], progress: Progress) -> tuple[dict[str, Any], list[str]]:
    with TemporaryDirectory() as name, ThreadPoolExecutor(cores()) as pool:
        folder, before = Path(name), coq_sources.sources()
        tell(f"checking the proofs with Coq {(version := coq_tools.working_version(folder))}")
        try:
            record, lines = _proved(folder, pool, progress)
        except Rejected as error:
            is_tested = ".".join(version.split(".")[:2]) in TESTED
            if (
                is_tested
                or not coq_sources.shipped_record()
                or not str(error).startswith(("coqc ", "coqdep ", "ocaml"))
            ):
                raise
            known = " and ".join(TESTED)
            raise CannotRun(f"Coq {version} cannot build the proofs that Coq {known} accept. {error}") from None
        finally:
            pool.shutdown(cancel_futures=True)
    if coq_sources.sources() != before:
        raise CannotRun("the sources changed while they were checked")
    return {"coq": version, **record}, lines


def recheck(tell: Callable[[str], object] = lambda note: None, progress: Progress = lambda *_: None) -> Verdict:
    """Passes if Coq accepts every statement without assumptions, and the model answers as the reference does."""
    try:
        record, lines = _checked(tell, progress)
        if lines != model_answers.shipped_lines():
            raise Rejected("the model's answers are not those in the package")
    except Rejected as error:
        with suppress(OSError):
            coq_sources.local_record_file().unlink()
        return Verdict("fail", str(error))
    except (CannotRun, OSError, KeyboardInterrupt) as error:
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
    record, lines = _checked(print, lambda *_: None)
    if lines != model_answers.shipped_lines():
        with atomic(coq_sources.FOLDER / coq_sources.ANSWERS) as file:
            file.write(model_answers.packed(lines))
    with atomic(coq_sources.FOLDER / coq_sources.RECORD) as file:
        file.write(json.dumps({"digest": coq_sources.digest(), **record}, indent=2).encode() + b"\n")


if __name__ == "__main__":
    try:
        _write_record()
    except (Rejected, CannotRun) as error:
        sys.exit(str(error))
