"""`tcdcheck replay`."""

from dataclasses import replace
from pathlib import Path
from pprint import pformat
from typing import Annotated, Any

from typer import Argument, Option

from tcdcheck.cli import options, rule_options
from tcdcheck.cli.output import besides, finish, say, say_json, warn
from tcdcheck.cli.witnesses import ClaimFile, Command, DistanceFile, Function, code_for, say_story


def replay(
    file: Annotated[Path, Argument(metavar="FILE", help="A witness.")],
    claim: ClaimFile = None,
    distance: DistanceFile = None,
    function: Function = None,
    command: Command = None,
    library: rule_options.Library = None,
    protocol: options.ProtocolName = options.Protocol.JSON,
    export_test: Annotated[Path | None, Option(metavar="FILE", help="Write it as a pytest test.")] = None,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Work a witness out afresh, removal by removal. Exits with 1 if that confirms it, and with 3 if not."""
    from tcdcheck.invariants import Witness
    from tcdcheck.storage.files import atomic
    from tcdcheck.theorem_checks.replaying import as_witness, means_for
    from tcdcheck.theorem_checks.replaying import replay as ask_again

    witness: Any = as_witness(file)
    rule = code_for(witness, function, command, library, protocol)
    verdict = ask_again(witness, claim=claim, distance=distance, **rule)
    means = means_for(witness, claim, distance) if isinstance(witness, Witness) else ()
    if json:
        shown = verdict.witness and verdict.witness.to_json()
        confirmed = verdict.status == "fail"
        say_json({"status": verdict.status, "confirmed": confirmed, "reason": verdict.reason, "witness": shown})
    else:
        if verdict.witness:
            say_story(verdict.witness)
        say(verdict.reason)
    if export_test:
        with besides(verdict.status), atomic(export_test) as out:
            out.write(
                (
                    _as_test(witness, claim, distance, rule.get("survival"))
                    if means
                    else _with_source(witness, rule).as_test()
                ).encode()
            )
            meaning = (
                "passes while the counterexample stands" if means and not rule else "fails until your code is fixed"
            )
            warn(f"wrote {export_test}, which {meaning}; run it from this folder")
    if html:
        from tcdcheck.report import pages

        entry = pages.of_replay(witness, means[0] if means else None, verdict)
        with besides(verdict.status):
            pages.save(html, f"Replay of {file.name}", [entry])
    finish(verdict.status)


def _with_source(wrong: Any, rule: dict[str, Any]) -> Any:
    """Its test asks the code that was named, if any was."""
    from tcdcheck.theorem_checks.replaying import subject_for

    return (
        replace(wrong, context=wrong.context | {"source": subject_for(wrong, rule["survival"]).source()})
        if rule
        else wrong
    )


def _as_test(witness: Any, claim: str | None, distance: str | None, rule: Any) -> str:
    """Everything that came from the file or the user is written as a literal."""
    import json

    contents = pformat(json.loads(json.dumps(witness.to_json())), compact=True, width=110, sort_dicts=False)
    means = "".join(f", {name}={value!r}" for name, value in (("claim", claim), ("distance", distance)) if value)
    imports = "import tcdcheck"
    if isinstance(rule, str):
        means += f", survival={rule!r}"
    elif hasattr(rule, "command"):
        means += f", survival=tcdcheck.Program({rule.command!r}, {rule.protocol!r})"
    elif rule:
        imports += "\nfrom tcdcheck.adapters.survival_rules import library_rule"
        means += f", survival=library_rule({rule.name!r}), maximise=False"
    name, holds = "the_counterexample_stands", 'verdict.status == "fail"'
    if rule:
        name, holds = "the_rule_keeps_the_claim", 'verdict.details.get("kept")'
    return (
        f"{imports}\n\nWITNESS = {contents}\n\n\n"
        f"def test_{name}():\n"
        f"    verdict = tcdcheck.replay(WITNESS{means})\n"
        f"    assert {holds}, verdict.reason\n"
    )
