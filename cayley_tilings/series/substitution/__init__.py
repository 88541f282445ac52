"""Equations with catalytic variables, solved by a table of functions and a substitution."""
