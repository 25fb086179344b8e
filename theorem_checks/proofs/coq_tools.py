"""Finds Coq or Rocq and OCaml on this machine, and runs them."""

import re
import shutil
import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path

INSTALL = "On Debian, `apt-get install coq` installs all of it. With opam, run `opam install coq`."
OLDEST = (8, 16)
SECONDS = 900  # for one call of a tool
_ROOT = ("-Q", ".", "TCD")
_IN_ROCQ = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}  # Rocq 9 may come without the old commands
_LIBRARY = "From Coq Require Import List ZArith QArith Qabs Qminmax Qround Lia Lqa Extraction ExtrOcamlBasic.\n"
_MUST_BE_EMPTY = ("Axioms", "type-in-type", "unsafe (co)fixpoints", "positivity is assumed")
# Rocq 9.3 lists types such as equality under this heading. It concerns homotopy type theory, and is no assumption.
_HARMLESS = "indices not mattering"


class Rejected(Exception):
    """A proof does not check, or the model and the reference differ."""


class CannotRun(Exception):
    """A tool is missing, too old or broken. That says nothing about the proofs."""


def run(folder: Path, *command: str, given: str = "") -> str:
    name = Path(command[0]).name
    words = ("rocq", _IN_ROCQ[name], *command[1:]) if name in _IN_ROCQ and not shutil.which("coqc") else command
    try:
        done = subprocess.run(words, cwd=folder, input=given, capture_output=True, text=True, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        raise CannotRun(f"{name} did not finish within {SECONDS} s") from None
    except OSError as error:
        raise CannotRun(
            f"rechecking needs Coq and OCaml, but {name} cannot be run: {error.strerror}. {INSTALL}"
        ) from None
    said = f"{name} says: {(done.stderr or done.stdout).strip()[-1500:]}"
    if done.returncode < 0:
        raise CannotRun(f"{name} was ended by signal {-done.returncode}")
    if done.returncode and re.search(r"out of memory|no space left", said, re.IGNORECASE):
        raise CannotRun(said)
    if done.returncode:
        raise Rejected(said)
    return done.stdout + done.stderr * (name == "coqchk")


def working_version(folder: Path) -> str:
    """That of Coq, once each tool has done a trivial job."""
    (folder / "Trivial.v").write_text(_LIBRARY)
    (folder / "trivial_program.ml").write_text("let () = ()\n")
    (folder / "Empty.v").write_text("")
    try:
        version = (run(folder, "coqc", "--print-version").split() or ["of no version"])[0]
        if tuple(map(int, re.findall(r"\d+", version)[:2])) < OLDEST:
            raise CannotRun(f"the proofs need Coq {'.'.join(map(str, OLDEST))} or later, not Coq {version}. {INSTALL}")
        run(folder, "coqdep", *_ROOT, "Trivial.v")
        compile_one(folder, "Trivial.v")
        compile_one(folder, "Empty.v")
        run(folder, "coqchk", "-silent", *_ROOT, "-norec", "TCD.Empty")
        run(folder, "ocamlfind", "ocamlopt", "trivial_program.ml", "-o", "trivial_program")
    except Rejected as error:
        raise CannotRun(f"the installation of Coq or OCaml does not work. {error}") from None
    return version


def compile_one(folder: Path, file: str) -> None:
    run(folder, "coqc", "-w", "-all", *_ROOT, file)


def compile_all(folder: Path, files: Sequence[str], pool: ThreadPoolExecutor, done: Callable[[str], object]) -> None:
    """Each file starts as soon as those that it needs are done."""
    needs = {}
    for line in run(folder, "coqdep", *_ROOT, *files).splitlines():
        made, _, used = line.partition(":")
        if (target := made.split()[0].removeprefix("./")).endswith(".vo"):
            needs[target[:-1]] = {name.removeprefix("./")[:-1] for name in used.split()} & {*files}
    order, running = TopologicalSorter(needs), dict[Future[None], str]()
    order.prepare()
    while order.is_active():
        running |= {pool.submit(compile_one, folder, file): file for file in order.get_ready()}
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            future.result()
            order.done(file := running.pop(future))
            done(file)


def assumed_by_coqchk(said: str) -> list[str]:
    """The sections of its summary that list something, or that are missing."""
    sections = [" ".join(part.split()) for part in re.split(r"^\* ", said, flags=re.MULTILINE)[1:]]
    plain = ("Theory: Set is predicative", "Theory: Rewrite rules are not allowed")
    listing = [s for s in sections if not (s.endswith(": <none>") or s in plain or _HARMLESS in s.partition(":")[0])]
    return listing + [f"no word on {name}" for name in _MUST_BE_EMPTY if not any(name in s for s in sections)]


def check_again(folder: Path, modules: Sequence[str]) -> None:
    if assumed := assumed_by_coqchk(run(folder, "coqchk", "-silent", "-o", *_ROOT, *modules)):
        raise Rejected(f"coqchk finds assumptions: {'; '.join(assumed):.600}")
