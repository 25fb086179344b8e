"""Proofs by SymPy and z3, each guarded against being vacuous."""
