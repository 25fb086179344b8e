"""Runs a plan on a subject, shrinks, discovers conventions and words the verdict."""
