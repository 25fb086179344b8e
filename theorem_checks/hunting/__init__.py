"""The search for counterexamples."""

__all__: list[str] = []
