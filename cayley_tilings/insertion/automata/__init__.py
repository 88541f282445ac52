"""The minimal automata of regular classes."""
