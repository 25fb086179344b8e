"""The paper's experiments, on the fast engine."""

__all__: list[str] = []
