"""Plumbing that knows no mathematics: limits, locks, progress, checks and stored headers."""
