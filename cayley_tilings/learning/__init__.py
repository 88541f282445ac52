"""Conjecturing a basis from examples."""
