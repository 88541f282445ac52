"""Time the search for a specification, and check its terms.

    python benchmarks/search.py speed     the schedule beside a pack, and beside `tilings`
    python benchmarks/search.py tables    a specification's terms and samples, beside the stock ones
    python benchmarks/search.py brief     the time of the brief search that `count` makes
    python benchmarks/search.py classes   the 91 with a permutation of size 3 and a size 4
    python benchmarks/search.py memory    the resident size while classes are dropped

`speed` uses no counter automata, and `tilings` verifies only atoms: its other verification
strategies ask a web site.
"""

import argparse
import gc
import math
import random
import sys
from itertools import product

import psutil
import sympy
from comb_spec_searcher import CombinatorialSpecification, CombinatorialSpecificationSearcher
from run import measure, terms_of, title
from tilings.strategies import BasicVerificationStrategy
from tilings.tilescope import TileScope, TileScopePack

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyPerm,
    CayleyScope,
    CayleySpecification,
    CayleyTiling,
)
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.search import Schedule


def by_schedule(basis):
    return terms_of(Schedule(Av(basis).basis, "cayley").advance(math.inf))


def by_pack(basis):
    root, pack = CayleyTiling.from_string(basis), CayleyPack.point_placements()
    return terms_of(CombinatorialSpecificationSearcher(root, pack).auto_search())


def by_tilings(basis):
    pack = TileScopePack.point_placements().add_verification(
        BasicVerificationStrategy(), replace=True
    )
    return terms_of(TileScope(basis.removeprefix("11_"), pack).auto_search())


def compare(name, baseline, *pair):
    (slow, _, expected), (fast, _, found) = (measure(*work) for work in pair)
    if found != expected:
        sys.exit(f"{baseline} disagrees on {name}")
    print(f"| {name} | {baseline} | {slow:.2f} | {fast:.2f} | {slow / fast:.1f} |", flush=True)


def speed():
    print("| class | baseline | seconds | schedule | times faster |\n|---|---|--:|--:|--:|")
    for basis, name, baseline in [
        ("11_132_4321", "`tilings`", by_tilings),
        ("231", "stock searcher", by_pack),
    ]:
        compare(title(basis), name, (baseline, basis), (by_schedule, basis))


def counted_and_sampled(kind, stored):
    specification = kind.from_dict(stored)
    for _ in range(20):
        specification.random_sample_object_of_size(30)
    total = specification.count_objects_of_size(30)
    return lambda: total


def tables():
    print("| class | baseline | seconds | tables | times faster |\n|---|---|--:|--:|--:|")
    pack = CayleyPack.vertical_insertion_encoding().make_fusion()
    stored = CayleyScope("321", pack).auto_search().to_jsonable()
    kinds = CombinatorialSpecification, CayleySpecification
    compare(title("321"), "constructors", *((counted_and_sampled, kind, stored) for kind in kinds))


def searched_briefly(basis):
    found = Schedule(Av(basis).basis, "cayley").advance(BRIEF_SEARCH)
    return lambda: found.number_of_rules() if found else ""


def brief():
    print("| class | rules | seconds |\n|---|--:|--:|")
    for basis in ("1123_2311", "1234_3231", "12345_32311"):
        seconds, _, rules = measure(searched_briefly, basis)
        print(f"| {title(basis)} | {rules} | {seconds:.1f} |", flush=True)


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
    parts = {part.__name__: part for part in (speed, tables, brief, classes, memory)}
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
