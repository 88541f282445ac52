"""Measure the encodings by value, of modified ascent sequences and inversion sequences.

    python benchmarks/by_value.py             long rows of terms
    python benchmarks/by_value.py modified    the patterns of sizes 3 and 4, as in the manual

The first terms are checked against the encodings that read from left to right.
"""

import sys

from run import measure

from cayley_tilings import Av, CayleyPerm, NoAnswerError
from cayley_tilings.methods.findings import find
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.series.rational.function import RationalFunction

CHECKED = 10
FROM_THE_LEFT = {"modified": "horizontal", "inversion": "alphabet"}
CASES = [
    ("111", "modified", 200),
    ("4321", "modified", 200),
    ("000", "inversion", 200),
    ("101", "inversion", 200),
    ("110", "inversion", 200),
    ("102", "inversion", 100),
]


def agrees(av, found):
    return found[: CHECKED + 1] == av.enumeration(CHECKED, encoding=FROM_THE_LEFT[av.family])


def terms(basis, family, size):
    av = Av(basis, family)
    found = av.enumeration(size)
    return lambda: (agrees(av, found), av.counter_automaton().counters)


def reach():
    print("| basis | family | counters | size | seconds | MB |\n|---|---|--:|--:|--:|--:|")
    for basis, family, size in CASES:
        seconds, megabytes, (is_right, counters) = measure(terms, basis, family, size)
        assert is_right, basis
        row = [basis, family, counters, size, f"{seconds:.1f}", f"{megabytes:.0f}"]
        print("|", " | ".join(map(str, row)), "|", flush=True)


def formula(av):
    found = find(av._counting(), BRIEF_SEARCH)
    if found.function is not None:
        return "rational" if isinstance(found.function, RationalFunction) else "algebraic"
    if found.exponential_function is not None:
        return "exponential function"
    return "recurrence" if found.induced else "none"


def modified():
    print("| size | counters | formula | patterns |\n|--:|--:|---|---|")
    for size in (3, 4):
        rows = {}
        for pattern in CayleyPerm.of_length(size):
            av = Av([pattern], "modified")
            try:
                key = str(av.counter_automaton().counters), formula(av)
                assert agrees(av, av.enumeration(21)), av
            except NoAnswerError:
                key = "no proof", ""
            rows.setdefault(key, []).append(write_word(pattern))
        for (counters, kind), patterns in sorted(rows.items()):
            print(f"| {size} | {counters} | {kind} | {', '.join(sorted(patterns))} |", flush=True)


if __name__ == "__main__":
    modified() if sys.argv[1:] == ["modified"] else reach()
