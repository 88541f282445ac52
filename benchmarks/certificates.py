"""Write and check certificates, on one core.

    python benchmarks/certificates.py           a few classes
    python benchmarks/certificates.py census    every class of size-3 patterns
    python benchmarks/certificates.py edits     seeded single edits, judged by brute force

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

from cayley_tilings import Av, NoAnswerError, checker
from cayley_tilings.methods.certifying import certificate
from cayley_tilings.survey.bases import of_shape, up_to_symmetry

KINDS = {
    "function": "Rational",
    "equation": "Algebraic",
    "recurrence": "Recurrences",
    "exponential_function": "Exponential",
    "exponential_equation": "Exponential",
}
NAMED = [
    *[(basis, "cayley") for basis in ("1111", "123, 2131", "1234")],
    ("201, 210", "inversion"),
    ("321", "modified"),
    ("101, 201", "inversion", 100),  # Its induction needs a time limit, and is among the largest.
]
PARTITIONS = ["123", "1212", "1221", "1122", "1123, 1211", "1231, 1222"]


def size_3():
    return list(up_to_symmetry(of_shape("3+"), "cayley").values())


def write_and_check(bases, family, timeout=None):
    """The formulas are those of the article's theorem."""
    total = Counter()
    largest, exceptions = 0, []
    for basis in bases:
        av = Av(basis, family)
        try:
            data = av.proof(timeout=timeout).certificate()
        except NoAnswerError as error:
            exceptions.append(str(error))
            continue
        content = json.dumps(data).encode()
        started = time.process_time()
        try:
            checker.check_file(content, strict=True)
        except checker.NotAllProved:
            exceptions.append(f"a formula of {av} is not proved")
        else:
            total.update(KINDS[key] for key in data if key in KINDS)
        total["checking"] += time.process_time() - started
        largest = max(largest, len(content))
    return lambda: (total, largest, exceptions)


def times(rows):
    kinds = list(dict.fromkeys(KINDS.values()))
    print(
        f"| Classes | {' | '.join(kinds)} | Largest file, kB | Seconds to write | To check | MB |"
    )
    print("|---|" + "--:|" * (len(kinds) + 4))
    for name, case in rows.items():
        seconds, memory, (total, largest, exceptions) = measure(write_and_check, *case)
        cells = [name, *(total[kind] for kind in kinds), f"{largest / 1000:,.0f}"]
        cells += [f"{seconds - total['checking']:.1f}", f"{total['checking']:.1f}", f"{memory:.0f}"]
        print(f"| {' | '.join(map(str, cells))} |", *exceptions, sep="\n", flush=True)


def named():
    times({f"Av({basis}), {family}": ([basis], family, *more) for basis, family, *more in NAMED})


def census():
    bases = size_3()
    times({f"All {len(bases)} with patterns of size 3": (bases, "cayley")})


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
    parser.add_argument("part", nargs="?", choices=["named", "census", "edits"], default="named")
    {"named": named, "census": census, "edits": edits}[parser.parse_args().part]()
