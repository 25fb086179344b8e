"""Each command's `--help`: its options in groups, and an example."""

import re
from typing import Any

from typer.core import TyperCommand

from tcdcheck.cli.output import warn

# By each option's first flag. Those not listed here say what the command is to do, and come first.
_GROUPS = {
    "The code under test": "--survival --function --exec --library --protocol --deterministic --kind --timeout",
    "The algorithm": "--distance --sequential --minimise --minimise-only --ties --parents --mutation --crossover-rate "
    "--convention --tolerance",
    "The inputs": "--problem --n --m --k --max-n --max-rows --max-value --constrained --signed --infinite --limit "
    "--min-objectives --max-objectives --min-points --max-points --min-gap --entrants --inputs",
    "Reading the file": "--columns --group-by --merge --header --delimiter --decimal --encoding "
    "--transpose --violations",
    "The work": "--budget --whole --effort --engine --seed --workers --scheduler --checkpoint",
    "Output": "--verbose --out --witnesses --trace --export-test --html --json --help",
}
_RANGE = re.compile(r"(; )?(\d+<=)?x[<>]=\d+")  # click's own note, which an error repeats when it matters
EXAMPLES = {
    "verify": ("verify", "verify theorem-2"),
    "proofs": ("proofs", "proofs --out coq"),
    "claims": ("claims",),
    "check": (
        "check mine.py:tcd --role distance",
        "check mine.py:select --role survival --discover",
        "check --exec ./selection --protocol text --role ranks",
    ),
    "template": ("template rust --out selection.rs",),
    "vectors": ("vectors --minimise",),
    "audit": ("audit run.jsonl",),
    "hunt": ("hunt theorem-2 --distance classic", "hunt theorem-2 --survival mine.py:select --html why.html"),
    "guarantees": ("guarantees mine.py:select --html table.html", "guarantees --library pymoo:nsga3"),
    "replay": ("replay tcdcheck-witness.json --export-test test_witness.py",),
    "shrink": ("shrink tcdcheck-witness.json",),
    "run": ("run omm --n 12 --m 4 --trace run.jsonl",),
    "distance": ("distance designs.csv --minimise",),
    "select": ("select designs.csv --size 10 --sequential",),
    "experiment": ("experiment omm4 --quick",),
}


class GroupedCommand(TyperCommand):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            warn(f"tcdcheck {self.name} was interrupted, and has no result")
            raise

    def format_options(self, ctx: Any, formatter: Any) -> None:
        group_of = {flag: name for name, flags in _GROUPS.items() for flag in flags.split()}
        sections: dict[str, list[Any]] = {name: [] for name in ("Arguments", "Options", *_GROUPS)}
        for parameter in self.get_params(ctx):
            if (record := parameter.get_help_record(ctx)) is not None:
                is_option = parameter.param_type_name == "option"
                flag = next((flag for flag in parameter.opts if flag in group_of), "")
                sections[group_of.get(flag, "Options") if is_option else "Arguments"].append(
                    (record[0], _RANGE.sub("", record[1]).replace("  []", ""))
                )
        for name, records in sections.items():
            if records:
                with formatter.section(name):
                    formatter.write_dl(records)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        examples = EXAMPLES[str(self.name)]
        formatter.write(f"\nExample{'s' * (len(examples) > 1)}:\n" + "".join(f"  tcdcheck {e}\n" for e in examples))
