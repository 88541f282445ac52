"""Measure guessing, and count what it finds for the factorial classes of size-3 patterns.

python benchmarks/guessing.py
"""

import random
from itertools import combinations
from math import comb

from run import measure

from cayley_tilings import Av, guess

SIZE = 120
REPEATING = ["111", "112", "121", "122", "211", "212", "221"]


def from_terms(terms):
    found = guess(terms)
    return lambda: found.found


def factorial_classes():
    """One for each symmetry class that holds every permutation."""
    complement = str.maketrans("12", "21")
    bases = set()
    for count in range(1, len(REPEATING) + 1):
        for basis in combinations(REPEATING, count):
            upside_down = [p if p == "111" else p.translate(complement) for p in basis]
            images = ([p[::way] for p in b] for b in (basis, upside_down) for way in (1, -1))
            bases.add(min(tuple(sorted(image)) for image in images))
    return [Av(basis) for basis in sorted(bases)]


def main():
    source = random.Random(1)
    for name, terms in {
        "random, with no formula": [source.randrange(10 ** (n + 1)) for n in range(300)],
        "Catalan numbers": [comb(2 * n, n) // (n + 1) for n in range(300)],
        "Av(111)": Av("111").enumeration(299),
    }.items():
        seconds, _, found = measure(from_terms, terms)
        print(f"300 terms, {name}: {seconds:.2f} s, found: {found}")
    classes, recurrences = factorial_classes(), 0
    for av in classes:
        found = av.guess(SIZE)
        recurrences += found.recurrence is not None
        print(av, found.recurrence.kind if found.recurrence else "no recurrence", sep=": ")
    print(f"{recurrences} of {len(classes)} classes have a recurrence from sizes 0 to {SIZE}")


if __name__ == "__main__":
    main()
