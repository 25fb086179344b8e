"""Programs that speak the text protocol and lack only the user's function."""

from importlib import resources
from typing import NamedTuple

from tcdcheck.reference.inputs import require_one_of


class Language(NamedTuple):
    file: str
    run: str  # with {file}, and {program} for what was built
    build: str = ""


LANGUAGES = {
    "c": Language("selection.c", "{program}", "cc -O2 -o {program} {file} -lm"),
    "cpp": Language("selection.cpp", "{program}", "c++ -O2 -o {program} {file}"),
    "java": Language("Selection.java", "java {file}"),
    "javascript": Language("selection.js", "node {file}"),
    "r": Language("selection.R", "Rscript {file}"),
    "octave": Language("selection.m", "octave-cli --quiet {file}"),
    "rust": Language("selection.rs", "{program}", "rustc -O -o {program} {file}"),
}
_ALIASES = {"c++": "cpp", "cxx": "cpp", "js": "javascript", "node": "javascript", "matlab": "octave", "rs": "rust"}


def language(name: str) -> Language:
    name = _ALIASES.get(name.lower(), name.lower())
    require_one_of(name, "the language", LANGUAGES)
    return LANGUAGES[name]


def source(of: Language) -> str:
    return resources.files(__name__).joinpath(of.file).read_text("utf-8")
