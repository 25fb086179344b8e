"""Sources of cases: enumeration, Hypothesis strategies (`tcdcheck.explore.strategies`) and search."""

__all__: list[str] = []
