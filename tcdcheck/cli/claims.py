"""`tcdcheck claims`."""

from tcdcheck.cli import options
from tcdcheck.cli.output import finish, say, say_json


def claims(json: options.Json = False) -> None:
    """List the claims, with the hypotheses and constants that `hunt` can change, and the distances it knows."""
    from tcdcheck.storage.notation import encode
    from tcdcheck.theorem_checks import CLAIMS
    from tcdcheck.theorem_checks.hunting.question import droppable
    from tcdcheck.theorem_checks.hunting.variant_distances import VARIANTS

    listing = [
        {
            **{key: getattr(claim, key) for key in ("id", "role", "statement", "expected", "rests_on")},
            "hypotheses": droppable(claim.invariant) if claim.huntable and claim.invariant else {},
            "constants": {name: encode(value) for name, value in claim.invariant.constants.items()}
            if claim.invariant
            else {},
        }
        for claim in CLAIMS.values()
    ]
    if json:
        say_json({"claims": listing, "distances": VARIANTS})
        finish("pass")
    for entry in listing:
        say(f"{entry['id']} ({entry['role']}, expected to {entry['expected']})\n  {entry['statement']}")
        if entry["rests_on"]:
            say(f"    rests on {', '.join(entry['rests_on'])}")
        for name, text in entry["hypotheses"].items():
            say(f"    --drop {name}: {text}")
        for name, value in entry["constants"].items():
            say(f"    --set {name}={value}")
    say("\nA claim with hypotheses can be hunted. Distances, besides truthful, classic and FILE.py:FUNCTION:")
    for name, text in VARIANTS.items():
        say(f"    --distance {name}: {text}")
    finish("pass")
