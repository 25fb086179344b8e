"""Sources of cases: populations, tie orders, Hypothesis strategies (`tcdcheck.explore.strategies`), shrinking."""

__all__: list[str] = []
