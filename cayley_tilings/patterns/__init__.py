"""Cayley permutations, containment, families and bases."""
