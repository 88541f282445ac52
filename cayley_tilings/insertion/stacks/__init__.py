"""Counting with a stack of frozen slots, and the grammars with counters that this gives."""
