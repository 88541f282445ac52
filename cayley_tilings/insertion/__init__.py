"""The insertion engine: the encodings, their states, and the automata that the states make."""
