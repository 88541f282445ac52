"""Measure time and peak memory, and check the answers.

    python benchmarks/run.py            beside the `tilings` package
    python benchmarks/run.py terms      classes that are not regular
    python benchmarks/run.py reach      regular classes with patterns of size 4 and 5
    python benchmarks/run.py members    huge terms, samples and ranks
    python benchmarks/run.py survey     the regular classes of size-3 patterns, on 1 and 2 workers

Each measurement has a process of its own, so caches are cold. Time is CPU time without imports,
and memory is the growth of the peak resident size over that after the imports.
"""

import argparse
import logging
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from statistics import median

import logzero
import psutil
import sympy
from comb_spec_searcher import CombinatorialSpecificationSearcher
from tilings.tilescope import TileScope, TileScopePack

from cayley_tilings import Av, CayleyPack, CayleyTiling, run_survey

TOPMOST = 3  # The direction in which `tilings` inserts, as our vertical encoding does.
HARE = "231_312_2121"
PAIRS = {
    "1234": ["1432", "2143", "2431", "3142", "3241", "3421", "4231", "4321"],
    "1243": ["3214", "4213", "4312"],
    "1342": ["3214", "4213"],
    "1432": ["4123"],
}


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 2 ** (20 if sys.platform == "darwin" else 10)


def in_this_process(work, *arguments):
    logzero.loglevel(logging.ERROR)
    _ = (1 - sympy.Symbol("x")) ** -1  # Sympy imports more of itself on first use.
    memory, started = peak_megabytes(), time.process_time()
    answer = work(*arguments)
    seconds, memory = time.process_time() - started, peak_megabytes() - memory
    return seconds, memory, answer()


def measure(work, *arguments):
    """Seconds, megabytes and the answer. `work` returns a function that gives it, off the clock."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(in_this_process, work, *arguments).result()


def terms_of(specification):
    return lambda: [specification.count_objects_of_size(n) for n in range(16)]


def their_search(basis):
    return terms_of(
        TileScope(basis, TileScopePack.regular_insertion_encoding(TOPMOST)).auto_search()
    )


def our_search(basis):
    root, pack = CayleyTiling.from_string(f"11_{basis}"), CayleyPack.vertical_insertion_encoding()
    return terms_of(CombinatorialSpecificationSearcher(root, pack).auto_search())


def our_function(basis):
    av = Av(f"11_{basis}")
    av.generating_function()
    return lambda: av.enumeration(15)


def beside_tilings():
    print("| class | work | seconds | MB | times faster |\n|---|---|--:|--:|--:|")
    for basis in ("1234_4321", "1324_4321", "1342_4321"):
        works = {
            "`tilings`": their_search,
            "stock searcher": our_search,
            "`generating_function`": our_function,
        }
        results = {name: measure(work, basis) for name, work in works.items()}
        their_seconds, _, their_terms = results["`tilings`"]
        for name, (seconds, memory, terms) in results.items():
            if terms != their_terms:
                sys.exit(f"{name} disagrees with tilings on {basis}: {terms}, {their_terms}")
            ratio = their_seconds / seconds
            print(
                f"| {title(f'11_{basis}')} | {name} | {seconds:.3f} | {memory:.1f} | {ratio:.0f} |"
            )


def merged_terms(basis, size):
    term = Av(basis).enumeration(size)[-1]
    return lambda: term


def terms():
    print("| class | to size | seconds | MB | last term |\n|---|--:|--:|--:|--:|")
    for basis, size in (("123", 34), ("1234", 18), ("1324", 14), ("1324", 18)):
        seconds, memory, term = measure(merged_terms, basis, size)
        print(f"| {title(basis)} | {size} | {seconds:.2f} | {memory:.0f} | {term} |")


def whole_class(basis):
    av = Av(basis)
    av.generating_function()
    proof = av._counting().proof
    variant, table = proof.variant, proof.table
    return lambda: (variant.symmetry, len(table.targets), av.count(9), av.growth_rate().evalf(6))


def reach():
    print("| class | symmetry | states | size 9 | growth | seconds | MB |")
    print("|---|---|--:|--:|--:|--:|--:|")
    pairs = [f"{first}_{second}" for first in PAIRS for second in PAIRS[first]]
    for basis in (*pairs, "1234_54321", "1111_1234_4321"):
        seconds, memory, (symmetry, states, term, growth) = measure(whole_class, basis)
        if term != Av(basis).enumeration(9, encoding="vertical")[9]:
            sys.exit(f"the two encodings disagree on {basis}")
        cells = title(basis), symmetry, f"{states:,}", term, f"{float(growth):.5g}"
        print(f"| {' | '.join(map(str, cells))} | {seconds:.2f} | {memory:.0f} |", flush=True)


def huge_term(basis, size):
    term = Av(basis).count(size)
    return lambda: f"{len(str(term)):,} digits"


def sample(basis, size):
    av = Av(basis)
    word = av.random(size, seed=1)
    return lambda: "a member" if word in av else sys.exit("the sample is not a member")


def members():
    print("| class | work | size | seconds | MB | answer |\n|---|---|--:|--:|--:|---|")
    for basis, work, size in (
        (HARE, huge_term, 10**6),
        ("231", huge_term, 10**4),
        (HARE, sample, 1000),
        (HARE, sample, 10_000),
        ("1243_4321", sample, 1000),
        ("1243_4321", sample, 10_000),
        ("231", sample, 1000),
    ):
        seconds, memory, answer = measure(work, basis, size)
        name = "`count`" if work is huge_term else "first `random`"
        print(f"| {title(basis)} | {name} | {size:,} | {seconds:.2f} | {memory:.0f} | {answer} |")


def survey_seconds(workers):
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        output = Path(folder, "results.jsonl")
        results = run_survey(output=output, shape="3+", regular_only=True, workers=workers)
        seconds = time.perf_counter() - started
    if results.failures():
        sys.exit(f"{len(results.failures())} classes failed")
    return seconds


def survey_megabytes():
    """The resident size of the survey and its two workers, at each fifth of the run."""
    me, sizes = psutil.Process(), []
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(survey_seconds, 2)
        while not wait([running], timeout=0.05).done:
            with suppress(psutil.Error):
                if len(workers := me.children()) == 2:
                    sizes.append(sum(p.memory_info().rss for p in [me, *workers]) / 2**20)
    return [max(sizes[: len(sizes) * fifth // 5]) for fifth in range(1, 6)]


def survey():
    print("MB at each fifth of the run:", *(f"{size:.0f}" for size in survey_megabytes()))
    rounds = [(survey_seconds(1), survey_seconds(2)) for _ in range(9)]
    alone, paired = map(median, zip(*rounds, strict=True))
    ratios = [one / two for one, two in rounds]
    print(f"wall seconds, median of {len(rounds)}: {alone:.1f} on 1 worker, {paired:.1f} on 2")
    print(f"times faster: median {median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")


def title(basis):
    return f"Av({basis.replace('_', ', ')})"


if __name__ == "__main__":
    parts = {
        "tilings": beside_tilings,
        "terms": terms,
        "reach": reach,
        "members": members,
        "survey": survey,
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", nargs="?", choices=parts, default="tilings")
    parts[parser.parse_args().part]()
