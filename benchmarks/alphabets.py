"""Measure the alphabet encoding.

    python benchmarks/alphabets.py            adjacency, and long rows of terms
    python benchmarks/alphabets.py pairs      the pairs of size-3 patterns, as in the manual

The first terms are checked against merged states, which share no counting with the automata.
"""

import sys
from itertools import combinations, islice

from run import measure

from cayley_tilings import Av, CayleyPerm, NoAnswerError, VincularPattern
from cayley_tilings.insertion.states.variants import TermRace

CHECKED = 10
CASES = [
    ("<11>", "cayley", 200),
    ("<123>", "cayley", 200),
    ("13-2", "cayley", 200),
    ("<11>, <123>, <321>", "cayley", 200),
    ("<1324>", "cayley", 40),
    ("1-23-4", "cayley", 40),
    ("201", "ascent", 150),
    ("201", "inversion", 150),
]


def merged(av):
    return [1, *islice(TermRace(av._counting().subject.variants()), CHECKED)]


def terms(basis, family, size):
    av = Av(basis, family)
    found = av.enumeration(size)
    return lambda: (found[: CHECKED + 1] == merged(av), av.counter_automaton().counters)


def row(basis, family, size):
    seconds, megabytes, (is_right, counters) = measure(terms, basis, family, size)
    assert is_right, basis
    return (
        seconds,
        f"| `{basis}` | {family} | {counters} | {size} | {seconds:.1f} | {megabytes:.0f} |",
    )


def reach():
    print("| basis | family | counters | size | seconds | MB |\n|---|---|--:|--:|--:|--:|")
    vincular = {
        VincularPattern(word, adjacent).all_syms()[0]
        for word in CayleyPerm.of_length(3)
        for adjacent in ([1], [2], [1, 2])
    }
    rows = [row(str(pattern), "cayley", 60) for pattern in sorted(vincular)]
    print(max(rows)[1], f"(the slowest of {len(rows)})", flush=True)
    for case in CASES:
        print(row(*case)[1], flush=True)


def counters(basis, family):
    av = Av(basis, family)
    try:
        found = av.counter_automaton().counters
    except NoAnswerError:
        return "·"
    assert av.enumeration(21)[: CHECKED + 1] == merged(av)
    return str(found)


def pairs():
    """Inversion sequences lie above the diagonal, and ascent sequences below it."""
    words = [str(word) for word in CayleyPerm.of_length(3)]
    cells = {}
    for first, second in combinations(words, 2):
        cells[first, second] = counters([first, second], "inversion")
        cells[second, first] = counters([first, second], "ascent")
    print("| |", " | ".join(words), "|\n|---|" + ":-:|" * len(words))
    for word in words:
        print(f"| **{word}** |", " | ".join(cells.get((word, other), "") for other in words), "|")
    for family, is_above in (("inversion", True), ("ascent", False)):
        own = [cell for (first, second), cell in cells.items() if (first < second) == is_above]
        alone = [word for word in words if counters([word], family) != "·"]
        print(f"{family}: {len(own) - own.count('·')} of {len(own)} pairs; alone:", *alone)


if __name__ == "__main__":
    pairs() if sys.argv[1:] == ["pairs"] else reach()
