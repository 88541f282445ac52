"""The searchers, and the work that they are charged."""
