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
from cayley_tilings.checker.claim import read_claim
from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.nodes import check_automaton
from cayley_tilings.checker.report import KEYS, check_formulas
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
EDITED = {
    "cayley": ["132, 231", "123, 2131", "<11>"],
    "rgf": ["123", "1212", "1221", "1122"],
    "matching": ["1122", "1212"],
    "modified": ["321", "123"],
    "inversion": ["011", "012", "021", "201, 210", "011, 102"],
    "ascent": ["101", "100, 102"],
}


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
    from tests.proving import formula_edits, judge

    random, bases = Random(0), size_3()
    classes = [Av(basis) for basis in bases if len(basis) == 1 or random.random() < 0.01]
    for family, listed in EDITED.items():
        classes += [Av(basis, family) for basis in listed]
    verdicts = Counter()
    for av in classes:
        data, terms = av.proof().certificate(), av.enumeration(40)
        automaton = {key: data[key] for key in data.keys() - {"format", "version", *KEYS[2]}}
        for edit in judge.EDITS:
            for changed in judge.edited_copies([automaton] * 3, edit):
                try:
                    check_automaton(read_claim(changed, 2), lambda: None)
                except checker.Rejected:
                    verdicts["automata rejected"] += 1
                else:
                    assert judge.is_true(changed, 5), changed
                    verdicts["automata accepted, and true of all words to size 5"] += 1
        paths = Paths(read_claim(automaton, 2), lambda: None)
        own = [key for key in KEYS[2] if key in data and key != "terms"]
        for _ in range(40 if own else 0):
            changed = formula_edits.edited(data, own, random)
            try:
                check_formulas(dict.fromkeys(KEYS[2]) | changed, paths)
            except checker.Rejected:
                verdicts["formulas rejected"] += 1
            else:
                assert formula_edits.formulas_hold(changed, terms), changed
                verdicts["formulas accepted, and true to size 40"] += 1
    print(f"{verdicts.total()} edits to {len(classes)} certificates: {dict(verdicts)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("part", nargs="?", choices=["named", "census", "edits"], default="named")
    {"named": named, "census": census, "edits": edits}[parser.parse_args().part]()
