"""Time the way from a basis to a function that is proved by substitution.

    python benchmarks/substitution.py

The time includes finding the counter automaton. Each function is checked against merged states.
"""

from itertools import islice

from run import measure

from cayley_tilings import Av
from cayley_tilings.insertion.states.variants import TermRace
from cayley_tilings.methods.findings import either_function
from cayley_tilings.series.algebraic.function import polynomial_of

CHECKED = 12
CASES = [
    ("201, 210", "inversion"),
    ("102, 120", "inversion"),
    ("102, 201", "inversion"),
    ("010, 101, 120, 201, 210", "inversion"),
    ("110, 120, 201, 210", "inversion"),
    ("021, 120", "inversion"),
    ("312", "modified"),
    ("1123", "modified"),
    ("231", "cayley"),
    ("123, 1312", "cayley"),
    ("11, 3241, 4321", "cayley"),
    ("Av()", "cayley"),
    ("<11>", "cayley"),
    ("Av()", "rgf"),
    ("011", "inversion"),
]


def solve(basis, family):
    counting = Av(basis, family)._counting()
    found = either_function(counting)

    def answer():
        merged = [1, *islice(TermRace(counting.subject.variants()), CHECKED)]
        if found.function is None:
            kind, terms = "exponential", found.exponential_function.beginning(CHECKED + 1)
        else:
            kind = f"degree {len(polynomial_of(found.function)) - 1}"
            terms = list(islice(found.function.terms(), CHECKED + 1))
        return terms == merged and found.induced is None, found.proof.record()["counters"], kind

    return answer


if __name__ == "__main__":
    print("| basis | family | counters | function | seconds | MB |\n|---|---|--:|---|--:|--:|")
    for basis, family in CASES:
        seconds, megabytes, (is_right, counters, kind) = measure(solve, basis, family)
        assert is_right, basis
        row = [basis, family, counters, kind, f"{seconds:.2f}", f"{megabytes:.0f}"]
        print("|", " | ".join(map(str, row)), "|", flush=True)
