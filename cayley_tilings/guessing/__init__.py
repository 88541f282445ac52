"""Conjectures from lists of terms. Nothing here is a proof, and nothing proved depends on it."""
