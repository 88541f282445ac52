"""The kinds of proof. Each is an object that says what it can give."""
