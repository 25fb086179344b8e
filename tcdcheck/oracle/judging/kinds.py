"""The types in which an implementation can be given its points."""

from importlib.util import find_spec
from typing import NamedTuple

from tcdcheck.oracle.judging.memory_layouts import LAYOUTS, SHARED_ROWS
from tcdcheck.reference.inputs import InputError, require_one_of


class Kind(NamedTuple):
    dtype: str  # of the values: numpy's name for it, or "fraction"
    layouts: tuple[str, ...] = tuple(sorted(LAYOUTS.keys() - {SHARED_ROWS}))  # that it can have, beside the plain one
    library: str = ""  # whose tensors they are

    @property
    def is_list(self) -> bool:
        return SHARED_ROWS in self.layouts

    @property
    def compiles(self) -> bool:
        """Whether code is compiled anew for each shape of its arrays."""
        return self.library == "jax"


_OF_TORCH = ("column-major", "strided")
KINDS = {
    "float64": Kind("float64"), "float32": Kind("float32"), "int64": Kind("int64"),
    "list": Kind("float64", (SHARED_ROWS,)), "fraction": Kind("fraction", (SHARED_ROWS,)),
    "torch": Kind("float32", _OF_TORCH, "torch"), "torch64": Kind("float64", _OF_TORCH, "torch"),
    "jax": Kind("float32", (), "jax"), "jax64": Kind("float64", (), "jax"),
}  # fmt: skip


def kind_named(name: str, in_python: bool = True) -> Kind:
    """A program in another language gets only its numbers, and so needs no library."""
    require_one_of(name, "kind", KINDS)
    if in_python and (library := KINDS[name].library) and not find_spec(library):
        raise InputError(f"the kind {name} needs the package {library}, which is not installed")
    return KINDS[name]
