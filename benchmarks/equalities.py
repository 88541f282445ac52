"""How many of the apparent Wilf equivalences in a census `compare` proves, and by what.

    python benchmarks/equalities.py [SHAPE ...]

The classes of a shape, up to symmetry, are grouped by their terms, which merged states give one
size at a time for those that still have company. Only classes of one group are compared, further.
If k of them still agree, they hold k - 1 equalities. Grouping would hide a false equality, so the
script also checks that no theorem joins two groups, and that classes which are called equal agree
one size beyond their group's.
"""

import sys
import time
from collections import Counter, defaultdict
from itertools import islice

from cayley_tilings.insertion.states.variants import TermRace
from cayley_tilings.methods.comparing import Comparing
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.equality import theorem_key
from cayley_tilings.methods.reasons import THEOREM, by_theorem
from cayley_tilings.survey.bases import of_shape, up_to_symmetry

CENSUSES = {"4": (9, 10, 1000), "5": (8, 11, 100), "3,4": (9, 10, 5000), "4,4": (8, 10, 100)}
"""For each shape: the sizes to which its classes are grouped and compared, and a search's work."""
FIRST_SIZE = 6


def term(counting, size):
    """From merged states, which know no theorem."""
    return next(islice(TermRace(counting.subject.variants()), size - 1, None))


def groups_of(bases, size):
    groups = [[Counting(basis, "cayley") for basis in bases]]
    for length in (FIRST_SIZE, size - 1, size):
        split = defaultdict(list)
        for number, group in enumerate(groups):
            for counting in group:
                key = term(counting, length) if len(group) > 1 else None
                split[number, key].append(counting)
        groups = list(split.values())
    return groups


def equalities(group, size, last, search):
    """For each class but the first: why it equals an earlier one, or None if that is undecided.
    There is nothing for a class that turns out to differ from them all."""
    proved = {}
    for one in group:  # Theorems come first, as they cost nothing.
        home = next((other for other in proved if by_theorem((other, one), ())), one)
        proved.setdefault(home, []).append(one)
        if home is not one:
            assert term(home, size + 1) == term(one, size + 1), one.subject.title
            yield THEOREM
    classes = []
    for one in proved:
        outcomes = []
        for earlier in classes:
            for other in earlier:
                work = Comparing(other, one, None, last, search)
                work.run()
                outcomes.append(work)
                if work.reason or work.counts:
                    break
            if work.reason:
                assert term(other, size + 1) == term(one, size + 1), one.subject.title
                earlier.append(one)
                yield work.reason.kind
                break
        else:
            classes.append([one])
            if not all(work.counts for work in outcomes):
                yield None


if __name__ == "__main__":
    print("| shape | classes | equalities | proved | by | CPU seconds |\n|---|--:|--:|--:|---|--:|")
    for shape in sys.argv[1:] or CENSUSES:
        started, (size, last, search) = time.process_time(), CENSUSES.get(shape, (9, 10, 100))
        bases = up_to_symmetry(of_shape(shape), "cayley").values()
        groups, homes, kinds = groups_of(bases, size), {}, Counter()
        for number, group in enumerate(groups):
            for counting in group:
                key = theorem_key(counting.basis, "cayley")
                assert homes.setdefault(key, number) == number, counting.subject.title
            kinds.update(equalities(group, size, last, search))
            group.clear()  # Its searches hold much memory.
        undecided = kinds.pop(None, 0)
        by = ", ".join(f"{kind} {times}" for kind, times in kinds.most_common())
        row = shape, len(bases), kinds.total() + undecided, kinds.total(), by
        print(
            "|", " | ".join(map(str, row)), f"| {time.process_time() - started:.0f} |", flush=True
        )
