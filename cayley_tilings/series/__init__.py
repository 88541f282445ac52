"""Generating functions, recurrences and asymptotics. Nothing here knows about patterns."""
