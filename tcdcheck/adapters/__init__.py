"""Other libraries' NSGA-II, made ready for `check` and for the monitor. Each library is optional."""

from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module, metadata
from typing import Any

from tcdcheck.reference.inputs import InputError, require_one_of

__all__ = ["LIBRARIES", "Library", "library"]

LIBRARIES = ("pymoo", "deap", "optuna", "pygmo", "platypus")


@dataclass(frozen=True)
class Library:
    name: str
    version: str
    # For each role a function, which minimises and uses the classic distance, and the further options of `check`.
    roles: dict[str, tuple[Callable[..., Any], dict[str, Any]]]
    tournament: tuple[Callable[..., Any], dict[str, Any]] | None = None  # the same, if it can be called on given pairs
    # The roles whose functions also take violations, each with the options that it then needs besides.
    constrained: dict[str, dict[str, Any]] = field(default_factory=dict)


def library(name: str) -> Library:
    """Another library's distance, sorting and survival, in the form that `check` takes.

    Args:
        name: One of `LIBRARIES`. It must be installed.

    Examples:
        >>> from tcdcheck.adapters import library
        >>> list(library("deap").roles)
        ['distance', 'ranks', 'survival']
    """
    name = name.lower()
    require_one_of(name, "the library", LIBRARIES)
    distribution = "platypus-opt" if name == "platypus" else name
    try:
        version, module = metadata.version(distribution), import_module(f"tcdcheck.adapters.{name}")
    except ImportError as error:
        raise InputError(f"{name} is not available ({error}); pip install {distribution}") from None
    return Library(name, version, module.ROLES, getattr(module, "TOURNAMENT", None), getattr(module, "CONSTRAINED", {}))
