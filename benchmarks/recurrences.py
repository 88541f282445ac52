"""From a basis to its proved recurrence, beside release 0.4.0, which is taken from git.

    python benchmarks/recurrences.py              with everything that is tried first
    python benchmarks/recurrences.py induction    the induction alone, from an automaton

Each measurement has a process of its own. Time is CPU time without imports, and memory is the
growth of the peak resident size after them. The answers of the two versions must agree.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZipFile

from merging import HERE, run

RELEASE = "06d9983"
CAYLEY = [
    *("112", "112, 1111", "112, 2111", "112, 3221", "111", "1111", "1112"),
    *("123, 1132", "11, 2143, 3412", "11, 1234, 2341", "11, 1234"),
]
CLASSES = [
    *((basis, "cayley") for basis in CAYLEY),
    *((basis, "inversion") for basis in ("101, 201", "110, 210")),
]

# This script does not import the package: a child's peak size starts from its parent's.
MEASURE = """
import json, resource, sys, time
from itertools import islice
import comb_spec_searcher, permuta, psutil, sympy
from cayley_tilings import Av
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter

def megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 2 ** (20 if sys.platform == "darwin" else 10)

(1 - sympy.Symbol("x")) ** -1  # Sympy imports more of itself on first use.
av = Av(sys.argv[1], family=sys.argv[2])
{preparation}
memory, started = megabytes(), time.process_time()
found = {work}
seconds, memory = time.process_time() - started, megabytes() - memory
print(json.dumps([seconds, memory, {answer}]))
"""


def program(work, answer, preparation=""):
    return MEASURE.format(preparation=preparation, work=work, answer=answer)


PROOF = program(
    "av.recurrence()", "[av.counter_automaton().counters, found.order, str(av.enumeration(80))]"
)
INDUCTION = program(
    "proved_recurrence(recursion, Meter(1e9))",
    "str(found.beginning(80))",
    preparation="recursion = av._counting().prove(BRIEF_SEARCH).recursion()",
)
BRIEF_ATTEMPT = program("av._counting().induced(BRIEF_SEARCH)", "found is None")
TERM = program("av.count(int(sys.argv[3]))", "hex(found)")
TERM_BY_COUNTERS = program(
    "next(islice(av._counting().prove(0).terms(200), 200, None))", "hex(found)"
)


def beside(release, text, *case):
    """Seconds, megabytes, how many times faster that is than the release, and the answer."""
    before, (seconds, memory, answer) = run(release, text, *case), run(HERE, text, *case)
    if before[2] != answer:
        sys.exit(f"the two versions disagree on {case}")
    return seconds, memory, before[0] / seconds, answer


def induction_alone(release):
    print("| class | family | seconds | MB | times faster |\n|---|---|--:|--:|--:|")
    for basis, family in CLASSES:
        seconds, memory, ratio, _ = beside(release, INDUCTION, basis, family)
        cells = f"{seconds:.2f} | {memory:.0f} | {ratio:.1f}"
        print(f"| Av({basis}) | {family} | {cells} |", flush=True)


def from_the_basis(release):
    print("| class | family | counters | order | seconds | MB | times faster |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for basis, family in CLASSES:
        seconds, memory, ratio, (counters, order, _) = beside(release, PROOF, basis, family)
        cells = f"{counters} | {order} | {seconds:.2f} | {memory:.0f} | {ratio:.1f}"
        print(f"| Av({basis}) | {family} | {cells} |", flush=True)
    fast, slow = run(HERE, TERM, 111, "cayley", 200), run(HERE, TERM_BY_COUNTERS, 111, "cayley")
    if fast[2] != slow[2]:
        sys.exit("the methods disagree on 111")
    print(f"Av(111), size 200: {slow[0] / fast[0]:.0f} times faster than by its automaton")
    seconds, _, ratio, _ = beside(release, TERM, 111, "cayley", 10**4)
    print(f"Av(111), size 10,000: {seconds:.2f} s, {ratio:.1f} times faster")
    for basis in ("112, 122", "1234"):
        seconds, _, ratio, _ = beside(release, BRIEF_ATTEMPT, basis, "cayley")
        print(f"a brief attempt that fails, Av({basis}): {seconds:.2f} s, {ratio:.1f} times faster")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", nargs="?", choices=["induction"])
    compare = induction_alone if parser.parse_args().part else from_the_basis
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=HERE, check=True)
        with ZipFile(archive) as files:
            files.extractall(folder)
        compare(folder)
