"""Calls someone's code. It judges nothing."""
