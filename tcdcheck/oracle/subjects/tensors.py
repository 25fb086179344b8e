"""Calling a function on the tensors of PyTorch or JAX. Neither is imported until its kind is asked for."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from importlib import import_module
from typing import Any

import numpy as np

from tcdcheck.oracle.judging.kinds import Kind


def on_tensors(function: Callable[..., Any], kind: Kind) -> Callable[..., Any]:
    """It takes numpy's arrays and gives plain lists. PyTorch shares an array's memory, so a change to it shows."""
    if not kind.library:
        return function
    library = import_module(kind.library)
    convert = library.from_numpy if kind.library == "torch" else library.numpy.array

    def call(*arguments: Any) -> Any:
        with _with_float64(library) if kind.library == "jax" and kind.dtype == "float64" else nullcontext():
            return _plain(function(*(convert(x) if isinstance(x, np.ndarray) else x for x in arguments)))

    return call


def _with_float64(jax: Any) -> Any:
    """For one call only, since JAX's setting is global."""
    return (jax if hasattr(jax, "enable_x64") else import_module("jax.experimental")).enable_x64(True)


def _plain(answer: Any) -> Any:
    """This also waits for JAX, which computes in the background."""
    if isinstance(answer, list | tuple | Iterator):
        return (tuple if isinstance(answer, tuple) else list)(map(_plain, answer))
    return answer.tolist() if hasattr(answer, "tolist") else answer


def array_behind(points: Any, kind: Kind) -> np.ndarray | None:
    """The memory of the points, if they are of this kind already."""
    if kind.library == "torch" and str(getattr(points, "dtype", "")) == f"torch.{kind.dtype}" and points.is_cpu:
        points = points.detach().numpy()
    is_ready = type(points) is np.ndarray and points.dtype.name == kind.dtype and not kind.is_list
    return points if is_ready else None
