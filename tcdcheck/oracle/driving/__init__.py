"""Puts inputs to someone else's code, and has its answers judged."""
