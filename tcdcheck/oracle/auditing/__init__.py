"""Judges recorded runs."""
