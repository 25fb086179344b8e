"""The plan of a check: which inputs, from a seed. It calls nobody's code."""
