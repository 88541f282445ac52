"""Grammars beside merged states, and what their search costs a class that stays open.

    python benchmarks/stacks.py              the proof and the terms of some classes
    python benchmarks/stacks.py sequences    those that only a grammar proves briefly
    python benchmarks/stacks.py open         a default `count 1324`, beside an earlier release

Merged states get ten seconds, and their terms must be those of the grammar.
"""

import argparse
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from io import BytesIO
from itertools import combinations, islice
from pathlib import Path

from flint import fmpq_poly
from run import measure

from cayley_tilings import Av, CayleyPerm
from cayley_tilings.insertion.states.variants import TermRace
from cayley_tilings.methods.by_stacks import ByStacks
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.patterns.basis import written_basis

ROOT = Path(__file__).parent.parent
RELEASE = "06d9983"
SECONDS_FOR_MERGING = 10
CLASSES = [
    ("11, 1342", "cayley", 100),
    *[(basis, "cayley", 40) for basis in ("11, 1432", "11, 1342, 1423", "11, 1342, 1432")],
    *[(f"112, {pattern}", "cayley", 40) for pattern in (2131, 2314, 3214)],
    ("121, 1423", "cayley", 40),
    ("111, 1423", "cayley", 30),
    ("1232, 1342", "cayley", 40),
    ("1342", "cayley", 30),
    ("120", "inversion", 24),
]


def by_a_grammar(basis, family, size):
    started = time.process_time()
    proof = ByStacks(Av(basis, family)._counting().subject).insist()
    proving = time.process_time() - started
    terms = list(islice(proof._counted_terms(size), size + 1))
    return lambda: (terms, proving, len(proof.table.runs), proof.table.counters)


def by_merging(basis, family, size):
    race, terms = TermRace(Av(basis, family)._counting().subject.variants()), [1]
    stop = time.process_time() + SECONDS_FOR_MERGING
    while len(terms) <= size and time.process_time() < stop:
        terms.append(next(race))
    return lambda: terms


def is_bonas(terms):
    series, x = fmpq_poly(terms), fmpq_poly([0, 1])
    square = ((1 + 20 * x - 8 * x**2) * series - 32 * x) ** 2
    return not (square - (1 - 8 * x) ** 3 * series**2).truncate(len(terms))


def classes():
    print("| Class | States | Counters | Proof, s | To size | Terms, s | MB | Merged states |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for basis, family, size in CLASSES:
        seconds, memory, (terms, proving, *sizes) = measure(by_a_grammar, basis, family, size)
        merging, _, merged = measure(by_merging, basis, family, size)
        if merged != terms[: len(merged)] or (basis == "11, 1342" and not is_bonas(terms)):
            sys.exit(f"the terms of Av({basis}) are wrong")
        name = f"Av({basis})" if family == "cayley" else f"Inversion sequences, Av({basis})"
        cells = [name, *sizes, f"{proving:.1f}", size, f"{seconds - proving:.1f}", f"{memory:.0f}"]
        cells.append(f"size {len(merged) - 1} in {merging:.0f} s")
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


def sequences():
    three, four = (list(CayleyPerm.of_length(size)) for size in (3, 4))
    bases = {
        "inversion": [*combinations(three, 1), *combinations(three, 2)],
        "modified": list(combinations(four, 1)),
    }
    for family, listed in bases.items():
        proved = []
        for av in (Av(basis, family) for basis in listed):
            counting = av._counting()
            if counting.proof_with(Gives.COUNTER_AUTOMATON):
                continue
            if proof := counting.proof_with(Gives.GRAMMAR, BRIEF_SEARCH):
                merged = counting._merging.terms(12)
                assert list(islice(proof.terms(12), 13)) == list(islice(merged, 13)), av
                proved.append(", ".join(written_basis(av.basis, family)))
        print(f"{family}: {'; '.join(proved)}", flush=True)


def seconds_to_count(folder):
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    command = [sys.executable, "-E", "-m", "cayley_tilings", "count", "1324"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def an_open_class():
    archive = subprocess.check_output(["git", "archive", RELEASE, "cayley_tilings"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive)) as tar:
        tar.extractall(folder)
        runs = [(seconds_to_count(folder), seconds_to_count(ROOT)) for _ in range(3)]
    then, now = map(min, zip(*runs, strict=True))
    print(f"count 1324: {now:.1f} s, which is {now / then:.2f} times that of {RELEASE}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument(
        "part", nargs="?", choices=["classes", "sequences", "open"], default="classes"
    )
    {"classes": classes, "sequences": sequences, "open": an_open_class}[parser.parse_args().part]()
