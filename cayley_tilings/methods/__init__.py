"""Choosing the method for a class: how it is counted, listed and sampled."""
