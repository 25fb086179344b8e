"""NSGA-II-T in compiled kernels. It is trusted as far as the oracle has checked it (tests/fast)."""

from tcdcheck.fast.api import (
    classic_crowding_distance,
    nondominated_sort,
    ranks,
    select,
    select_step,
    truthful_crowding_distance,
)
from tcdcheck.fast.runs import Generation, gsemo, nsga2

__all__ = [
    "Generation",
    "classic_crowding_distance",
    "gsemo",
    "nondominated_sort",
    "nsga2",
    "ranks",
    "select",
    "select_step",
    "truthful_crowding_distance",
]
