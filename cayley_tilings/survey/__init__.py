"""Counting many classes: running, resuming, grouping and reporting."""
