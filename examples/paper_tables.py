"""Recompute every table and worked example of Bean, Bell and Ollson's paper
"The insertion encoding of Cayley permutations" (arXiv:2505.08480).

    python examples/paper_tables.py [--sample K]

The comparison with Vatter's method takes nearly all the time; `--sample K` runs it on K bases of
each size and not on all. docs/paper.md says where the figures differ from the printed ones.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations
from statistics import mean

from cayley_tilings import (
    Av,
    CayleyPerm,
    GriddedCayleyPerm,
    InsertionEncoding,
    Juxtaposition,
)
from cayley_tilings.insertion.automata.minimise import minimise
from cayley_tilings.insertion.automata.race import minimal_transitions

# Automata before minimisation are not public, so the comparison of methods looks inside.
from cayley_tilings.insertion.encoding import vatter
from cayley_tilings.insertion.states.graph import StateGraph
from cayley_tilings.strategies import Insertion

VERTICAL, HORIZONTAL = InsertionEncoding("vertical"), InsertionEncoding("horizontal")
SIZE3 = list(CayleyPerm.of_length(3))


def one_based(*words):
    return ", ".join("".join(str(value + 1) for value in word) for word in words)


def heading(text):
    print(f"\n== {text}")


def regular_bases():
    heading("Section 1: regular bases of size-3 patterns")
    print("patterns  bases  vertical  horizontal  either")
    total = 0
    for size in range(1, len(SIZE3) + 1):
        found = [Av(basis).regular_encodings() for basis in combinations(SIZE3, size)]
        vertical, horizontal = (sum(e in row for row in found) for e in ("vertical", "horizontal"))
        either = sum(map(bool, found))
        total += either
        print(f"{size:8}{len(found):7}{vertical:10}{horizontal:12}{either:8}")
    print(f"regular in all: {total}")


def definitions():
    heading("Section 1: definitions")
    word = CayleyPerm.from_string("21321")
    print(word.ascii_plot())
    print("blocks:", [sorted(i + 1 for i in block) for block in word.to_ordered_set_partition()])
    print("4674 standardises to", one_based(CayleyPerm.to_standard([4, 6, 7, 4])))
    print("contains 121:", word.contains("121"), " avoids 123:", word.avoids("123"))
    print("Fubini numbers:", Av([]).enumeration(7))


def encodings():
    for encoding, word in ((VERTICAL, "31232"), (HORIZONTAL, "243441")):
        heading(f"Sections 2 and 5: the {encoding.name} evolution of {word} (values from 0)")
        print(*encoding.encode(word))
        print(encoding.evolution(word))
    for text in ("◇ 1", "1 ◇"):
        print(f"letters of {text}:", *VERTICAL.configuration(text).letters())


def schroeder():
    heading("Section 2.1: Av(211, 312)")
    av = Av("211, 312")
    first_slot = [
        w for w in CayleyPerm.of_length(6) if all(x.slot == 1 for x in VERTICAL.encode(w))
    ]
    print(
        "its members of size 6 are the words that use only slot 1:",
        first_slot == sorted(av.of_length(6)),
    )
    print(av.generating_function(), av.enumeration(10))


def slot_bounds():
    heading("Sections 3 and 5: SB(k) and HSB(k)")
    for name, encoding in (("SB", VERTICAL), ("HSB", HORIZONTAL)):
        sizes = [len(encoding.slot_bounded_basis(k)) for k in (1, 2, 3)]
        print(f"{name}(1) = Av({one_based(*encoding.slot_bounded_basis(1))}); basis sizes {sizes}")
    one_slot = Av(VERTICAL.slot_bounded_basis(1))
    print(one_slot.automaton("vertical").grammar())
    print(one_slot.generating_function(), one_slot.enumeration(6))


def juxtapositions():
    heading("Sections 3 and 5: juxtaposition classes")
    classes = [*Juxtaposition.all("vertical"), *Juxtaposition.all("horizontal")]
    for each in classes:
        print(
            f"{each} = Av({one_based(*each.basis)}), alternation {one_based(each.alternation(3))}"
        )
    for word in ("23141", "21122", "23145", "13245", "521346"):
        print(word, "is in", *(each for each in classes if word in each))


def tilings():
    heading("Section 4.1: gridded Cayley permutations and tilings (values from 0)")
    cells = [(0, 1), (0, 1), (0, 0), (0, 0), (1, 1), (1, 0), (1, 0), (1, 1)]
    large = GriddedCayleyPerm("35125224", cells)
    small = GriddedCayleyPerm("2311", [(0, 1), (0, 1), (1, 0), (1, 0)])
    print(f"{large}\ncontains {small} at", *small.occurrences_in(large))
    print(
        f"the single slot in Av(11, 231, 321):\n{VERTICAL.configuration().tiling('11, 231, 321')}"
    )
    for stage in ("intermediate", "simplified", "factored"):
        tiling = VERTICAL.configuration("2◇21◇").tiling("123", stage)
        print(f"2 ◇ 2 1 ◇ in Av(123), {stage}:\n{tiling}")
    for text in ("◇", "1 ◇"):
        configuration = VERTICAL.configuration(text)
        for letter in configuration.letters():
            print(
                f"{text} after {letter} in Av(123):\n{configuration.insert(letter).tiling('123')}"
            )
        print(Insertion("vertical")(configuration.tiling("123", "factored")))


def hare_pop_stack():
    heading("Section 4.2: Av(231, 312, 2121)")
    av = Av("231, 312, 2121")
    automaton = av.automaton("vertical")
    print(automaton.grammar(), automaton.equations(), sep="\n")
    for state in range(len(automaton)):
        if state != automaton.accepting:
            print(f"{automaton.name(state)} (values from 0):\n{automaton.tiling(state)}")
    print(av.generating_function(), av.enumeration(10))


def two_patterns():
    heading("Section 5: the regular classes with two patterns of size 3")
    seen = set()
    for basis in combinations(SIZE3, 2):
        if Av(basis).regular_encodings() and Av(basis) not in seen:
            images = [basis, [pattern.reverse() for pattern in basis]]
            images += [[pattern.complement() for pattern in image] for image in images]
            seen.update(map(Av, images))
            print(
                f"Av({one_based(*basis)})",
                Av(basis).generating_function(),
                Av(basis).enumeration(9),
            )


def states(basis):
    """The states that each method finds, and those of the minimal automaton, which they share."""
    rows = vatter.automaton_rows("vertical", vatter.Rules(basis, "cayley"))
    graph = StateGraph.of_class(basis, "vertical", "cayley")
    minimal = minimal_transitions(graph)
    if minimise(rows, 0) != minimal:
        raise SystemExit(f"the two methods disagree on {one_based(*basis)}")
    return len(rows), len(graph), len(minimal.targets)


def state_counts(sample):
    heading("Section 4: states of the vertical automata, as min / mean / max")
    print(f"patterns  bases{'Vatter':>20}{'tilings':>20}{'minimal':>20}")
    with ProcessPoolExecutor() as pool:
        for size in range(3, 7):
            bases = [
                b for b in combinations(SIZE3, size) if "vertical" in Av(b).regular_encodings()
            ]
            bases = bases[:: -(-len(bases) // sample)] if sample else bases
            columns = zip(*pool.map(states, bases, chunksize=4), strict=True)
            cells = (f"{min(c)} / {mean(c):.1f} / {max(c)}".rjust(20) for c in columns)
            print(f"{size:8}{len(bases):7}{''.join(cells)}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, metavar="K")
    sample = parser.parse_args().sample
    definitions()
    regular_bases()
    encodings()
    schroeder()
    slot_bounds()
    juxtapositions()
    tilings()
    hare_pop_stack()
    two_patterns()
    state_counts(sample)
