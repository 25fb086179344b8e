"""Proposes certificates and refutations. No pass rests on anything here."""
