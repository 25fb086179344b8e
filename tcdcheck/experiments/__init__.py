"""The paper's experiments, on the fast engine."""
