"""Recurrences for the terms of a linear recursion on polynomials, proved by induction."""
