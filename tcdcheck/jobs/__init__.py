"""Runs deterministic tasks: on local workers or on Dask, with checkpoints. Knows nothing of NSGA-II."""
