"""Algebraic functions, and solving polynomial systems for them."""
