"""Counter automata: finite proofs for classes whose slots are not bounded."""
