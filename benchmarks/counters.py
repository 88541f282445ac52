"""Counter automata beside merged states in the same run: python benchmarks/counters.py"""

import sys
from itertools import islice

from run import huge_term, measure, title

from cayley_tilings import Av
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.method import BRIEF_SEARCH


def by_default(basis, size):
    terms = Av(basis).enumeration(size)
    return lambda: terms


def by_merging(basis, size):
    terms = list(islice(Av(basis)._counting()._merging.terms(size), size + 1))
    return lambda: terms


def attempt(basis):
    counters = ByCounters(Av(basis)._counting().subject)
    found = counters.attempt(counters.work_for_proof(BRIEF_SEARCH)) is not None
    return lambda: found


if __name__ == "__main__":
    print("| class | to size | merged s | MB | default s | MB | times faster |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for basis, size in (("123", 400), ("112", 300), ("1234", 150)):
        fast, slow = measure(by_default, basis, size), measure(by_merging, basis, size)
        if fast[2] != slow[2]:
            sys.exit(f"the methods disagree on {basis}")
        cells = f"{slow[0]:.2f} | {slow[1]:.0f} | {fast[0]:.3f} | {fast[1]:.0f}"
        print(f"| {title(basis)} | {size} | {cells} | {slow[0] / fast[0]:.0f} |", flush=True)
    for basis in ("123", "231"):
        print(f"{title(basis)}, size 10,000: {measure(huge_term, basis, 10**4)[0]:.2f} s")
    print(f"the attempt that fails on Av(1324): {measure(attempt, '1324')[0]:.2f} s")
