"""The three verdicts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

Status: TypeAlias = Literal["pass", "fail", "unknown"]


@dataclass(frozen=True)
class Verdict:
    """`pass`, `fail` with a witness, or `unknown` with a reason. Only a pass is true."""

    status: Status
    reason: str = ""
    witness: Any = None
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)

    @property
    def explanation(self) -> Any:
        """For a judge's pass, the tie orders and removals that give the answer."""
        return self.details.get("explanation")

    def __bool__(self) -> bool:
        return self.status == "pass"

    def __str__(self) -> str:
        return f"{self.status}: {self.reason}" if self.reason else self.status


def worst(statuses: Iterable[Status]) -> Status:
    """One failure fails the whole, and a pass needs every part to pass, with at least one part."""
    seen = set(statuses)
    return "fail" if "fail" in seen else "pass" if seen == {"pass"} else "unknown"
