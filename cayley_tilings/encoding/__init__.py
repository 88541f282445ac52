"""The insertion encodings: letters, configurations, regularity and automata."""
