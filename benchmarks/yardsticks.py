"""How much is proved of three collections that others have studied.

    python benchmarks/yardsticks.py [permutations] [partitions] [triples] [--workers N] [--keep DIR]

The permutations are the 56 symmetry classes that avoid two patterns of size 4. The set partitions
avoid one of the 52 patterns of size 5. The triples are the 153 classes of inversion sequences that
Martinez and Savage's triples of relations define. With `--keep` the surveys stay, and a second run
resumes.
"""

import argparse
import sys
import tempfile
from itertools import combinations, islice, permutations, product
from pathlib import Path

from cayley_tilings import Av, CayleyPerm, run_survey
from cayley_tilings.patterns.relations import RELATIONS, basis_of_triple

CHECKED_SIZE = 10


def images(pattern):
    """Under the eight symmetries of permutations, always in the same order."""
    inverse = tuple(map(pattern.index, range(len(pattern))))
    for word, step in product((pattern, inverse), (1, -1)):
        yield word[::step]
        yield tuple(len(word) - 1 - value for value in word[::step])


def pairs_of_permutations():
    pairs = combinations(permutations(range(4)), 2)
    least = {min(tuple(sorted(x)) for x in zip(*map(images, pair), strict=True)) for pair in pairs}
    return [[(0, 0), *pair] for pair in sorted(least)]


def set_partitions():
    return [[word] for word in CayleyPerm.of_length(5) if word in Av([], "rgf")]


def triples_of_relations():
    bases = {basis_of_triple(*triple) for triple in product(RELATIONS, repeat=3)}
    return sorted(filter(None, bases))


YARDSTICKS = {
    "permutations": (pairs_of_permutations, "cayley", 7),
    "partitions": (set_partitions, "rgf", 2),
    "triples": (triples_of_relations, "inversion", 5),
}


def measure(name, folder, workers):
    bases, family, search = YARDSTICKS[name]
    output = Path(folder) / f"{name}.jsonl"
    options = {"family": family, "n": CHECKED_SIZE, "search": search, "workers": workers}
    records = list(run_survey(bases(), output, timeout=300, **options))
    for record in records:
        merged = Av(record["basis"], family)._counting()._merging.terms(CHECKED_SIZE)
        if any(a != b for a, b in zip(record["terms"], islice(merged, CHECKED_SIZE + 1))):  # noqa: B905
            sys.exit(f"the proof and the merged states disagree on {record['basis']}")
    unproved = [record for record in records if not record["proof"]]
    functions = sum(bool(record["minimal_polynomial"]) for record in records)
    left = "; ".join(", ".join(record["basis"]) for record in unproved)
    proved = len(records) - len(unproved)
    print(f"| {name} | {search} | {len(records)} | {proved} | {functions} | {left} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("names", nargs="*", metavar="|".join(YARDSTICKS))
    parser.add_argument("--workers", type=int)
    parser.add_argument("--keep", metavar="FOLDER")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(YARDSTICKS):
        parser.error(f"there is no yardstick {unknown.pop()}")
    print("| yardstick | search | classes | proved | with a function | no proof |")
    print("|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as temporary:
        Path(arguments.keep or temporary).mkdir(parents=True, exist_ok=True)
        for name in arguments.names or YARDSTICKS:
            measure(name, arguments.keep or temporary, arguments.workers)
