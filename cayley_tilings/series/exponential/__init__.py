"""Exponential generating functions that are built from e^x, or from sin x and cos x."""
