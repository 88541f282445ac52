"""Measure modified ascent sequences and statistics.

    python benchmarks/adjacency.py [SIZE]

Each part counts to size 20 unless another is given, and prints its slowest case.
"""

import sys
from math import comb

from run import measure

from cayley_tilings import Av, CayleyPerm


def terms(basis, family, size):
    found = Av(basis, family).enumeration(size)
    return lambda: found


def descent_triangle(size):
    rows = [Av().distribution("descents", n) for n in range(size + 1)]
    return lambda: rows


def two_variables(basis):
    av = Av(basis)
    av.bivariate_generating_function()
    return lambda: [sum(row) for row in av.triangle(20)] == av.enumeration(20)


def long_sample(basis, size):
    word = Av(basis).random(size, seed=1)
    return lambda: len(word) == size and word in Av(basis)


def report(work, results):
    seconds, _, name = max(results)
    megabytes = max(result[1] for result in results)
    print(f"| {work} | {len(results)} | {name} | {seconds:.2f} | {megabytes:.0f} |", flush=True)


def classes(patterns, family, size):
    results = []
    for pattern in patterns:
        seconds, megabytes, found = measure(terms, [pattern], family, size)
        av = Av([pattern], family)
        words = CayleyPerm.of_length(min(size, 6))
        assert found[min(size, 6)] == sum(word in av for word in words), av
        results.append((seconds, megabytes, f"`{pattern}`"))
    return results


def main(size):
    print("| work | cases | slowest | seconds | most MB |\n|---|--:|---|--:|--:|")
    words = list(CayleyPerm.of_length(3))
    report("modified, one classical pattern", classes(words, "modified", size))

    seconds, megabytes, rows = measure(descent_triangle, size)
    fubini = [1]
    for n in range(1, size + 1):
        fubini.append(sum(comb(n, k) * fubini[k] for k in range(n)))
    assert list(map(sum, rows)) == fubini
    report("the triangle of descents", [(seconds, megabytes, "Av()")])

    for work, name, *arguments in (
        (two_variables, "the function of size and values", "1234, 3142"),
        (long_sample, "a sample of size 100,000", "231, 312, 2121", 100_000),
    ):
        seconds, megabytes, is_right = measure(work, *arguments)
        assert is_right
        report(name, [(seconds, megabytes, f"Av({arguments[0]})")])


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
