"""Enumerate pattern-avoiding Cayley permutations."""

__version__ = "0.1.0"
