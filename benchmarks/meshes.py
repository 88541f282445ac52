"""Measure classes with mesh patterns, beside `permuta` on those that avoid 11.

    python benchmarks/meshes.py [SECONDS]

With a number of seconds, it also finds how far the hare class gets in that time.
"""

import sys
import time
from contextlib import suppress

import permuta
from permuta import BivincularPatt, MeshPatt, Perm
from run import measure, peak_megabytes

from cayley_tilings import Av, LimitError, limits

HARE = "2341, 3241@1:7-8"
PERMUTATIONS = {
    "Fishburn permutations": [BivincularPatt(Perm((1, 2, 0)), [1], [1])],
    "West's two stacks": [Perm((1, 2, 3, 0)), MeshPatt(Perm((2, 1, 3, 0)), [(1, 4)])],
}
SIZE_FOR_PERMUTA = 9


def ours(basis, size):
    terms = Av(basis).enumeration(size)
    return lambda: terms


def theirs(name):
    terms = permuta.Av(PERMUTATIONS[name]).enumeration(SIZE_FOR_PERMUTA)
    return lambda: terms


def ours_of(name, size):
    return ours(["11", *PERMUTATIONS[name]], size)


def as_far_as(seconds):
    with suppress(LimitError), limits(timeout=seconds):
        for size, term in enumerate(Av(HARE).terms()):
            print(size, term, f"{time.process_time():.1f} s, {peak_megabytes():.0f} MB", flush=True)


def main():
    print(f"| class | size | seconds | MB | beside permuta, to size {SIZE_FOR_PERMUTA} |")
    seconds, megabytes, _ = measure(ours, HARE, 12)
    print(f"| two hare stacks | 12 | {seconds:.1f} | {megabytes:.0f} | |", flush=True)
    for name in PERMUTATIONS:
        seconds, megabytes, _ = measure(ours_of, name, 14)
        quick, _, terms = measure(ours_of, name, SIZE_FOR_PERMUTA)
        slow, _, expected = measure(theirs, name)
        assert terms == expected
        ratio = f"{slow / quick:.0f} times faster"
        print(f"| {name} | 14 | {seconds:.1f} | {megabytes:.0f} | {ratio} |", flush=True)


if __name__ == "__main__":
    main()
    if len(sys.argv) > 1:
        as_far_as(float(sys.argv[1]))
