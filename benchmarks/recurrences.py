"""From a basis to its proved recurrence: python benchmarks/recurrences.py"""

import sys
from itertools import islice

from run import huge_term, measure, title

from cayley_tilings import Av
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.proofs.proof import Gives

CLASSES = [
    *("112", "112_1111", "112_2111", "112_3221", "111", "1111", "1112"),
    *("123_1132", "11_2143_3412", "11_1234_2341", "11_1234"),
]


def proof(basis):
    av = Av(basis)
    recurrence = av.recurrence()

    def checked():
        counted = list(islice(av._counting().proof_with(Gives.COUNTER_AUTOMATON).terms(80), 81))
        return av.counter_automaton().counters, recurrence.order, av.enumeration(80) == counted

    return checked


def by_counters(basis, size):
    counters = Av(basis)._counting().proof_with(Gives.COUNTER_AUTOMATON)
    term = next(islice(counters.terms(size), size, None))
    return lambda: term


def by_default(basis, size):
    term = Av(basis).count(size)
    return lambda: term


def brief_attempt(basis):
    found = Av(basis)._counting().induced(BRIEF_SEARCH)
    return lambda: found is not None


if __name__ == "__main__":
    print("| class | counters | order | seconds | MB |\n|---|--:|--:|--:|--:|")
    for basis in CLASSES:
        seconds, memory, (counters, order, agrees) = measure(proof, basis)
        if not agrees:
            sys.exit(f"the recurrence of {basis} disagrees with its automaton")
        print(
            f"| {title(basis)} | {counters} | {order} | {seconds:.2f} | {memory:.0f} |", flush=True
        )
    fast, slow = measure(by_default, "111", 200), measure(by_counters, "111", 200)
    if fast[2] != slow[2]:
        sys.exit("the methods disagree on 111")
    print(f"Av(111), size 200: {slow[0] / fast[0]:.0f} times faster than by its automaton")
    print(f"Av(111), size 10,000: {measure(huge_term, '111', 10**4)[0]:.2f} s")
    for basis in ("112_122", "1234"):
        seconds = measure(brief_attempt, basis)[0]
        print(f"the brief attempt that fails on {title(basis)}: {seconds:.2f} s")
