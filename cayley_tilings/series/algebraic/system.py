"""Systems of equations built from sums, products and known functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import mul
from typing import Protocol

from cayley_tilings.series.algebraic.linear import Node, is_linear, solve_linear
from cayley_tilings.series.productivity import Need, counting_order
from cayley_tilings.series.rational.components import derivable, strong_components
from cayley_tilings.series.rational.function import ONE, RationalFunction
from cayley_tilings.support.locks import Lock
from cayley_tilings.support.progress import Progress


class Solved(Protocol):
    """A function that is known as the solution of another system, as an `AlgebraicFunction` is."""

    system: System


Equation = RationalFunction | Solved | Sequence[tuple[int, ...]]
"""What an unknown equals: a known series, or a sum of products of unknowns."""


class System:
    """Unknown `i` equals `equations[i]`, and unknown 0 is the one that is wanted.

    The system must be productive: each coefficient follows from finitely many others. Its least
    solution is then the only one in power series with the same constant terms.

    >>> from cayley_tilings.series.rational.function import ONE, X
    >>> catalan = System([[(1,), (2, 0, 0)], ONE, X])
    >>> catalan.terms((0,), 6)
    [1, 1, 2, 5, 14, 42]
    """

    def __init__(self, equations: Sequence[Equation]) -> None:
        self.nodes = [Node(())] * len(equations)
        self.given: dict[int, RationalFunction] = {}
        self._products: dict[tuple[int, ...], int] = {}
        copies: dict[System, int] = {}
        for unknown, equation in enumerate(equations):
            if isinstance(equation, RationalFunction):
                self.given[unknown] = equation
            elif isinstance(equation, Sequence):
                self.nodes[unknown] = Node(tuple(map(self._node_of, equation)))
            else:
                if equation.system not in copies:
                    copies[equation.system] = self._copy(equation.system)
                self.nodes[unknown] = Node((copies[equation.system],))
        order = counting_order(len(self.nodes), self._needs())
        self._place = {index: place for place, index in enumerate(order)}
        self._series: dict[int, list[int]] = {}
        self._lock = Lock()

    @cached_property
    def components(self) -> list[list[int]]:
        return strong_components([node.inputs for node in self.nodes], 0)

    @cached_property
    def rational(self) -> dict[int, RationalFunction]:
        """The nodes that linear algebra solves, given those below them."""
        solved = dict(self.given)
        for component in self.components:
            below = {i for index in component for i in self.nodes[index].inputs} - set(component)
            known = all(index in solved for index in below)
            if component[0] not in solved and known and is_linear(self.nodes, component):
                solved.update(solve_linear(self.nodes, component, solved, ONE, component))
        return solved

    def terms(self, factors: tuple[int, ...], length: int) -> list[int]:
        """The first coefficients of a node, or of the tail of a product in an equation."""
        node = factors[0] if len(factors) == 1 else self._products[factors]
        with self._lock:
            if len(self._series.setdefault(node, [])) < length:
                self._expand(node, length)
            return self._series[node][:length]

    def products_left(self, node: int, length: int) -> int:
        """How many products of coefficients so many terms of a node take, beyond those known."""
        with self._lock:
            nodes = {i: self.nodes[i] for i in self._short(node, length) if i not in self.rational}
            return sum(
                (length**2 - len(self._series[index]) ** 2) // 2
                if is_product and not any(map(self._is_polynomial, inputs))
                else length * len(inputs)
                for index, (inputs, is_product) in nodes.items()
            )

    def _node_of(self, factors: tuple[int, ...]) -> int:
        if len(factors) == 1:
            return factors[0]
        if factors not in self._products:
            node = Node((factors[0], self._node_of(factors[1:])), is_product=True)
            self._products[factors] = len(self.nodes)
            self.nodes.append(node)
        return self._products[factors]

    def _copy(self, other: System) -> int:
        first = len(self.nodes)
        self.nodes += [n._replace(inputs=tuple(first + i for i in n.inputs)) for n in other.nodes]
        self.given.update((first + index, known) for index, known in other.given.items())
        return first

    def _needs(self) -> Iterator[Need]:
        """A product needs one factor at its own size only if the other has a constant term."""
        rules: list[tuple[int, tuple[int, ...]]]
        rules = [(index, ()) for index, known in self.given.items() if known.numerator[0]]
        for index, (inputs, is_product) in enumerate(self.nodes):
            rules += [(index, inputs)] if is_product else [(index, (i,)) for i in inputs]
        has_constant = derivable(rules)
        for index, (inputs, is_product) in enumerate(self.nodes):
            for at, child in enumerate(inputs):
                if not is_product or inputs[1 - at] in has_constant:
                    yield index, child, 0

    def _is_polynomial(self, node: int) -> bool:
        return node in self.rational and self.rational[node].order == 0

    def _short(self, node: int, length: int) -> list[int]:
        """The nodes that need more terms before this one has enough."""
        found, seen = [], {node}
        waiting = [node]
        for index in waiting:
            if len(self._series.setdefault(index, [])) < length:
                found.append(index)
                if index not in self.rational:
                    waiting += set(self.nodes[index].inputs) - seen
                    seen.update(self.nodes[index].inputs)
        return found

    def _expand(self, node: int, length: int) -> None:
        """Only right terms are ever appended, so an interruption loses nothing."""
        series, short = self._series, self._short(node, length)
        for index in short:
            if index in self.rational:
                series[index] = list(islice(self.rational[index].terms(), length))
        steps = []
        for index in sorted(
            (i for i in short if i not in self.rational), key=self._place.__getitem__
        ):
            inputs, is_product = self.nodes[index]
            # Trailing zeros are cut, so that a product with a polynomial costs little.
            operands = [
                series[i][: len(self.rational[i].numerator)]
                if is_product and self._is_polynomial(i)
                else series[i]
                for i in inputs
            ]
            steps.append((series[index], operands, is_product))
        first = min((len(own) for own, _, _ in steps), default=length)
        with Progress("Counting", "terms", length - first) as progress:
            for size in range(first, length):
                for own, operands, is_product in steps:
                    if len(own) == size:
                        own.append(
                            _convolution(operands[0], operands[1], size)
                            if is_product
                            else sum([operand[size] for operand in operands])
                        )
                progress.advance()


def _convolution(first: list[int], second: list[int], size: int) -> int:
    """A coefficient of a product. A factor's term may be missing only where it would count 0."""
    low, high = max(0, size + 1 - len(second)), min(size + 1, len(first))
    return sum(map(mul, first[low:high], reversed(second[size + 1 - high : size + 1 - low])))
