"""Gridded Cayley permutations, Cayley tilings and the algorithms on them."""
