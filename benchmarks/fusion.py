"""The stock searcher with our fusion packs, beside `tilings` with its own, on permutation classes.

    python benchmarks/fusion.py

`tilings` places the extreme points of rows, and verifies only atoms: its other verification
strategies ask a web site. The time of a search includes its first 13 terms, which must agree.
"""

import sys

from comb_spec_searcher import CombinatorialSpecificationSearcher
from run import measure
from tilings.strategies import BasicVerificationStrategy
from tilings.tilescope import TileScope, TileScopePack

from cayley_tilings import CayleyPack, CayleyTiling

LARGEST = 12


def counted(specification):
    terms = [specification.count_objects_of_size(n) for n in range(LARGEST + 1)]
    return lambda: (specification.number_of_rules(), terms)


def theirs(basis):
    pack = TileScopePack.row_and_col_placements(row_only=True).make_fusion()
    offline = pack.add_verification(BasicVerificationStrategy(), replace=True)
    return counted(TileScope(basis, offline).auto_search())


def ours(basis, pack):
    root = CayleyTiling.from_string(f"11_{basis}")
    return counted(CombinatorialSpecificationSearcher(root, pack.make_fusion()).auto_search())


def by_rows(basis):
    return ours(basis, CayleyPack.row_and_col_placements(directions=["up", "down"]))


def by_insertion(basis):
    return ours(basis, CayleyPack.vertical_insertion_encoding())


def main():
    works = {"`tilings`": theirs, "row placements": by_rows, "vertical encoding": by_insertion}
    print("| class | pack | rules | seconds | MB | times faster |\n|---|---|--:|--:|--:|--:|")
    for basis in ("321", "4321"):
        results = {name: measure(work, basis) for name, work in works.items()}
        their_seconds, _, (_, their_terms) = results["`tilings`"]
        for name, (seconds, memory, (rules, terms)) in results.items():
            if terms != their_terms:
                sys.exit(f"{name} disagrees with tilings on {basis}: {terms}, {their_terms}")
            figures = f"{rules} | {seconds:.2f} | {memory:.1f} | {their_seconds / seconds:.1f}"
            print(f"| Av(11, {basis}) | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
