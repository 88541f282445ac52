"""Time distributions by the statistics that need most memory, and functions by a statistic.

    python benchmarks/statistics_by_size.py

Each distribution is checked against the number of members, and each function against merged states.
"""

from itertools import islice

from run import measure

from cayley_tilings import Av
from cayley_tilings.methods import distributions

CHECKED = 9
DISTRIBUTIONS = [
    ("123", "cayley", "major_index", 20),
    ("123", "cayley", "inversions", 20),
    ("021", "inversion", "inversions", 14),
    ("1212", "matching", "inversions", 24),
]
FUNCTIONS = [
    ("132", "cayley", "values"),
    ("132", "cayley", "ascents,values"),
    ("012", "inversion", "ascents"),
    ("021", "inversion", "ascents"),
    ("312", "modified", "ascents"),
]


def distribute(basis, family, statistic, size):
    av = Av(basis, family)
    counts = av.distribution(statistic, size)
    return lambda: sum(counts) == av.count(size)


def solve(basis, family, statistics):
    counting = Av(basis, family)._counting()
    function = distributions.function(counting, statistics)

    def is_right():
        row = next(islice(function.coefficients(), CHECKED, None))
        merged = distributions.distribution(counting, statistics, CHECKED)
        return distributions._distribution(row) == merged

    return is_right


if __name__ == "__main__":
    print("| basis | family | statistic | size | seconds | MB |\n|---|---|---|--:|--:|--:|")
    for task, cases in ((distribute, DISTRIBUTIONS), (solve, FUNCTIONS)):
        for case in cases:
            seconds, megabytes, is_right = measure(task, *case)
            assert is_right, case
            row = [*case[:3], *(case[3:] or ["function"]), f"{seconds:.2f}", f"{megabytes:.0f}"]
            print("|", " | ".join(map(str, row)), "|", flush=True)
