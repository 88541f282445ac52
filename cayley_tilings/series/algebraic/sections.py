"""The series of a(r), a(r + p), a(r + 2p), ... for a period p."""

from __future__ import annotations

from itertools import islice

from flint import fmpz_mat, fmpz_poly

from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.components import derivable
from cayley_tilings.series.rational.function import RationalFunction, X, reciprocal


def rational_sections(function: RationalFunction, period: int) -> list[RationalFunction]:
    order = function.order
    companion = fmpz_mat(order, order)
    for index in range(order):
        companion[0, index] = -function.denominator[index + 1]
        if index:
            companion[index, index - 1] = 1
    denominator = reciprocal((companion**period).charpoly())
    length = order + function.irregular_terms
    terms = list(islice(function.terms(), period * length))
    return [
        RationalFunction(fmpz_poly(terms[offset::period]).mul_low(denominator, length), denominator)
        for offset in range(period)
    ]


def system_sections(system: System, period: int) -> list[System]:
    """Every node becomes one unknown for each residue. Those that are 0 are left out of sums."""

    def unknown(node: int, residue: int) -> int:
        return 2 + node * period + residue % period

    equations: list[Equation] = [[], X, *[[]] * (period * len(system.nodes))]
    sums: dict[int, list[tuple[int, ...]]] = {}
    for node in (node for component in system.components for node in component):
        inputs, is_product = system.nodes[node]
        if node in system.rational:
            for residue, section in enumerate(rational_sections(system.rational[node], period)):
                equations[unknown(node, residue)] = section
            continue
        for residue in range(period):
            terms: list[tuple[int, ...]] = []
            if is_product:
                for i in range(period):
                    pair = unknown(inputs[0], i), unknown(inputs[1], residue - i)
                    terms.append((1, *pair) if i > residue else pair)
            else:
                terms += [(unknown(below, residue),) for below in inputs]
            sums[unknown(node, residue)] = terms
    given = [(index, ()) for index, known in enumerate(equations) if known]
    alive = derivable([*given, *((index, term) for index, own in sums.items() for term in own)])
    for index, own in sums.items():
        equations[index] = list(filter(alive.issuperset, own))
    return [System([[(unknown(0, residue),)], *equations[1:]]) for residue in range(period)]
