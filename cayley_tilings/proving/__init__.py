"""Proofs for others to read and check: the article of a class, and its certificate."""
