"""Rational functions, and solving automata for them."""
