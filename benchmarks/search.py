"""Time the search for a specification, and check its terms.

    python benchmarks/search.py speed RELEASE   beside a checkout of the first release
    python benchmarks/search.py classes         the 91 with a permutation of size 3 and a size 4
    python benchmarks/search.py memory          the resident size while classes are dropped

`speed` uses the general strategies alone, with no counter automata.
"""

import argparse
import gc
import json
import os
import random
import subprocess
import sys
from itertools import product
from pathlib import Path

import psutil
import sympy
from run import measure, title

from cayley_tilings import Av, CayleyPerm
from cayley_tilings.methods.search import Schedule

HERE = Path(__file__).resolve().parent.parent
SEARCH = """
import json, math, sys, time
import cayley_tilings.methods.search as search
from cayley_tilings import Av

basis, started = Av(sys.argv[1]).basis, time.process_time()
if hasattr(search, "Schedule"):
    found = search.Schedule(basis, "cayley").advance(math.inf)
else:
    found = search.by_schedule(basis, "cayley")
seconds = time.process_time() - started
print(json.dumps([seconds, [found.count_objects_of_size(n) for n in range(25)]]))
"""


def searched(checkout, basis):
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    command = [sys.executable, "-c", SEARCH, basis]
    return json.loads(subprocess.check_output(command, cwd=checkout, env=environment))


def speed(release):
    print("| class | release, seconds | now, seconds | times faster |\n|---|--:|--:|--:|")
    for basis in ("132_2213", "312_1132"):
        (before, expected), (now, terms) = searched(release, basis), searched(HERE, basis)
        if terms != expected:
            sys.exit(f"the two checkouts disagree on {basis}")
        print(f"| {title(basis)} | {before:.1f} | {now:.2f} | {before / now:.0f} |", flush=True)


def bases(permutation):
    """One basis of each symmetry class with the permutation and a pattern of size 4."""
    words = [w for w in product(range(4), repeat=4) if len(set(w)) == max(w) + 1]
    for word in map(CayleyPerm, words):
        rotated = word.reverse().complement()
        if word.avoids(permutation) and (permutation == "132" or word <= rotated):
            yield f"{permutation}_{''.join(str(value + 1) for value in word)}"


def solved(basis):
    specification = Av(basis).specification()
    degree = ""
    if basis.startswith("132"):
        degree = str(sympy.degree(specification.minimal_polynomial(), sympy.Symbol("F")))
    return lambda: (specification.number_of_rules(), degree)


def classes():
    print("| class | rules | degree | seconds | MB |\n|---|--:|--:|--:|--:|")
    for basis in (*bases("132"), *bases("123")):
        seconds, megabytes, (rules, degree) = measure(solved, basis)
        print(
            f"| {title(basis)} | {rules} | {degree} | {seconds:.1f} | {megabytes:.0f} |", flush=True
        )


def memory():
    source, longer = random.Random(0), [basis[4:] for basis in bases("132")]
    for number in range(1, 201):
        basis = [source.choice(["132", "231", "213", "312"]), *source.sample(longer, 2)]
        Schedule(Av(basis).basis, "cayley").advance(3000)
        if number % 25 == 0:
            gc.collect()
            print(f"{number} classes: {psutil.Process().memory_info().rss >> 20} MB", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parts = parser.add_subparsers(dest="part", required=True)
    parts.add_parser("speed").add_argument("release", type=Path)
    parts.add_parser("classes")
    parts.add_parser("memory")
    options = parser.parse_args()
    if options.part == "speed":
        speed(options.release.resolve())
    else:
        {"classes": classes, "memory": memory}[options.part]()
