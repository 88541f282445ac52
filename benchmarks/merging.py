"""Terms of classes without a proof, beside release 0.4.0, which is taken from git.

    python benchmarks/merging.py           Av(1324), Av(1342) and Av(1212)
    python benchmarks/merging.py sample    seeded classes of every family, about a second each

Each measurement has a process of its own. Time is CPU time without imports, and memory is the
growth of the peak resident size after them. The terms of the two versions must agree.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path
from zipfile import ZipFile

HERE = Path(__file__).resolve().parent.parent
RELEASE = "06d9983"
NAMED = (("1324", "cayley", 19), ("1342", "cayley", 21), ("1212", "cayley", 17))

# This script does not import the package: a child's peak size starts from its parent's.
ENUMERATE = """
import json, resource, sys, time
import psutil
from cayley_tilings import Av

def megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 2 ** (20 if sys.platform == "darwin" else 10)

av, memory, started = Av(sys.argv[1], family=sys.argv[2]), megabytes(), time.process_time()
terms = av.enumeration(int(sys.argv[3]))
print(json.dumps([time.process_time() - started, megabytes() - memory, list(map(int, terms))]))
"""
FIRST_LARGE_SIZE = """
import sys
from cayley_tilings import Av
from cayley_tilings.methods.by_counters import ByCounters

counting = Av(sys.argv[1], family=sys.argv[2])._counting()
merging = counting._merging
size = next(n for n, _ in enumerate(merging.terms(0)) if merging.work > 400 or n > 40)
subject = counting.subject
is_open = size <= 40 and not subject.regular and not ByCounters(subject).attempt(600)
print(size if is_open else 0)
"""


def run(checkout, program, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return json.loads(subprocess.check_output(command, cwd=checkout, env=environment))


def pattern(source, family, size, dashes):
    if family in ("rgf", "matching"):
        word = []
        while len(word) < size:
            value = source.randrange(len(set(word)) + 1)
            word += [value] * (family == "rgf" or word.count(value) < 2)
    else:
        word = source.choices(range(size + 1), k=size)
    first, *rest = [str(sorted(set(word)).index(value) + 1) for value in word]
    return first + "".join("-" * (dashes and source.random() < 0.7) + entry for entry in rest)


def open_classes(source, family, patterns, size, dashes=False):
    """Classes whose states grow quickly, each with a size at which they are many."""
    while True:
        basis = ", ".join(pattern(source, family, size, dashes) for _ in range(patterns))
        if large := run(HERE, FIRST_LARGE_SIZE, basis, family):
            yield basis, family, large


def sample():
    source = random.Random(0)
    for kind in (
        ("cayley", 1, 4),
        ("cayley", 2, 4),
        ("cayley", 1, 5),
        ("cayley", 1, 4, True),
        ("rgf", 1, 6),
        ("matching", 1, 6),
        ("modified", 1, 4),
    ):
        yield from islice(open_classes(source, *kind), 3)


def compare(release, classes):
    print("| class | family | to size | release s | MB | now s | MB | times faster |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for case in classes:
        before, now = run(release, ENUMERATE, *case), run(HERE, ENUMERATE, *case)
        if before[2] != now[2]:
            sys.exit(f"the two versions disagree on {case}")
        cells = f"{before[0]:.2f} | {before[1]:.0f} | {now[0]:.2f} | {now[1]:.0f}"
        name = "Av({}) | {} | {}".format(*case)
        print(f"| {name} | {cells} | {before[0] / now[0]:.1f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", nargs="?", choices=["sample"])
    classes = sample() if parser.parse_args().part else NAMED
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=HERE, check=True)
        with ZipFile(archive) as files:
            files.extractall(folder)
        compare(folder, classes)
