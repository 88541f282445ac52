"""Write and check certificates, on one core.

    python benchmarks/certificates.py          the time that it takes
    python benchmarks/certificates.py edits    seeded single edits, judged by brute force

A certificate that does not hold stops the run, and so does a false one that is accepted.
"""

import argparse
import json
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random

from run import measure

from cayley_tilings import Av, checker
from cayley_tilings.methods.certifying import certificate
from cayley_tilings.survey.bases import of_shape, up_to_symmetry

PARTITIONS = ["123", "1212", "1221", "1122", "1123, 1211", "1231, 1222"]


def size_3():
    return list(up_to_symmetry(of_shape("3+"), "cayley").values())


def write_and_check(bases):
    states = size = checking = functions = 0
    for basis in bases:
        data = certificate(Av(basis)._counting())
        content = json.dumps(data).encode()
        started = time.process_time()
        report = checker.check_file(content)
        checking += time.process_time() - started
        states, size = states + len(data["states"]), size + len(content)
        functions += "The generating function is" in report
    return lambda: (states, size, checking, functions)


def times():
    bases = size_3()
    rows = {f"All {len(bases)} with patterns of size 3": bases}
    rows |= {f"Av({basis})": [basis] for basis in ("1234", "2143", "1234, 3142")}
    print("| Classes | Functions proved | States | kB | Seconds to write | Seconds to check | MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, bases in rows.items():
        seconds, memory, (states, size, checking, functions) = measure(write_and_check, bases)
        cells = f"{size / 1000:,.0f} | {seconds - checking:.1f} | {checking:.1f} | {memory:.0f}"
        print(f"| {name} | {functions} | {states:,} | {cells} |", flush=True)


def edits():
    sys.path.append(str(Path(__file__).parent.parent))
    from tests.proving import judge

    random, bases = Random(0), size_3()
    small = [basis for basis in bases if len(basis) <= 2]  # Most of these need counters.
    countings = [Av(b)._counting() for b in [*random.sample(bases, 40), *small, "1234"]]
    countings += [Av(b, "rgf")._counting(e) for b in PARTITIONS for e in checker.KINDS]
    countings += [Av(b, "matching")._counting() for b in ("1122", "1212", "1221")]
    samples = list(map(certificate, countings))
    verdicts = Counter()
    for edit in judge.EDITS:
        for data in judge.edited_copies(samples * 5, edit):
            try:
                checker.check(data)
            except checker.Rejected:
                verdicts["rejected"] += 1
            else:
                assert edit is not judge.change_coefficient and judge.is_true(data, 6), data
                verdicts["accepted, and true of all words to size 6"] += 1
    print(f"{verdicts.total()} edits to {len(samples)} certificates: {dict(verdicts)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("part", nargs="?", choices=["times", "edits"], default="times")
    {"times": times, "edits": edits}[parser.parse_args().part]()
