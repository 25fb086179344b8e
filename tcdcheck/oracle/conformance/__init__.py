"""Conformance vectors, and the planted bugs that they expose."""
