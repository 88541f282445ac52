"""Systems of equations built from sums, products and known rational functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from operator import mul
from typing import NamedTuple

from cayley_tilings.budget import checkpoint
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.progress import Progress
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.series.rational.function import ONE, ZERO, RationalFunction

Equation = RationalFunction | Sequence[tuple[int, ...]]
"""What an unknown equals: a known series, or a sum of products of unknowns."""


class Node(NamedTuple):
    """A sum of any number of nodes, or a product of two."""

    inputs: tuple[int, ...]
    is_product: bool = False


class System:
    """Unknown `i` equals `equations[i]`, and unknown 0 is the one that is wanted.

    The system must be productive: each coefficient follows from finitely many others. It then has
    exactly one solution in power series.

    >>> from cayley_tilings.series.rational.function import ONE, X
    >>> catalan = System([[(1,), (2, 0, 0)], ONE, X])
    >>> catalan.terms((0,), 6)
    [1, 1, 2, 5, 14, 42]
    """

    def __init__(self, equations: Sequence[Equation]) -> None:
        self.nodes = [Node(())] * len(equations)
        self._given: dict[int, RationalFunction] = {}
        self._products: dict[tuple[int, ...], int] = {}
        for unknown, equation in enumerate(equations):
            if isinstance(equation, RationalFunction):
                self._given[unknown] = equation
            else:
                self.nodes[unknown] = Node(tuple(map(self._node_of, equation)))
        self._order = self._counting_order()
        self._series: dict[int, list[int]] = {}

    @cached_property
    def components(self) -> list[list[int]]:
        return strong_components([node.inputs for node in self.nodes], 0)

    @cached_property
    def rational(self) -> dict[int, RationalFunction]:
        """The nodes that linear algebra solves, given those below them."""
        solved = dict(self._given)
        for component in self.components:
            checkpoint()
            inside = set(component)
            nodes = [self.nodes[index] for index in component]
            known = all(i in inside or i in solved for node in nodes for i in node.inputs)
            linear = not any(node.is_product and inside.issuperset(node.inputs) for node in nodes)
            if component[0] not in solved and known and linear:
                solved.update(self._solve_linear(component, solved))
        return solved

    def terms(self, factors: tuple[int, ...], length: int) -> list[int]:
        """The first coefficients of an unknown, or of the tail of a product in an equation."""
        node = factors[0] if len(factors) == 1 else self._products[factors]
        if len(self._series.get(node, ())) < max(length, 1):
            if node in self.rational:
                self._series[node] = list(islice(self.rational[node].terms(), length))
            else:
                self._series.update(self._expand(length))
        series = self._series[node]
        return series if len(series) == length else series[:length]

    def _node_of(self, factors: tuple[int, ...]) -> int:
        if len(factors) == 1:
            return factors[0]
        if factors not in self._products:
            node = Node((factors[0], self._node_of(factors[1:])), is_product=True)
            self._products[factors] = len(self.nodes)
            self.nodes.append(node)
        return self._products[factors]

    def _counting_order(self) -> list[int]:
        """An order in which a coefficient needs, of its own size, only those of earlier nodes."""
        has_constant = {index for index, known in self._given.items() if known.numerator[0]}
        before = None
        while before != len(has_constant):
            before = len(has_constant)
            for index, (inputs, is_product) in enumerate(self.nodes):
                if (all if is_product else any)(i in has_constant for i in inputs):
                    has_constant.add(index)
        needs = {
            index: [i for i, other in (inputs, inputs[::-1]) if other in has_constant]
            if is_product
            else inputs
            for index, (inputs, is_product) in enumerate(self.nodes)
        }
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError:
            raise NoAnswerError(
                "the specification is not productive: a count depends on itself"
            ) from None

    def _expand(self, length: int) -> dict[int, list[int]]:
        reached = {index for component in self.components for index in component}
        order = [index for index in self._order if index in reached and index not in self.rational]
        series: dict[int, list[int]] = {index: [] for index in order}
        for index in {i for node in order for i in self.nodes[node].inputs} - set(order):
            series[index] = list(islice(self.rational[index].terms(), length))
        # Trailing zeros are cut, so that a product with a polynomial costs little.
        factors = {i: s if not s else s[: _support(s)] for i, s in series.items()}
        with Progress("Counting", "terms", length) as progress:
            for size in range(length):
                for index in order:
                    inputs, is_product = self.nodes[index]
                    if is_product:
                        term = _convolution(factors[inputs[0]], factors[inputs[1]], size)
                    else:
                        term = sum(series[i][size] for i in inputs)
                    series[index].append(term)
                progress.advance()
        return series

    def _solve_linear(
        self, component: list[int], solved: dict[int, RationalFunction]
    ) -> Iterator[tuple[int, RationalFunction]]:
        """Gaussian elimination on sparse rows, in which the key None holds the constant."""
        rows: dict[int, dict[int | None, RationalFunction]] = {index: {} for index in component}
        for index, row in rows.items():
            inputs, is_product = self.nodes[index]
            if is_product:
                unknown, known = sorted(inputs, key=lambda i: i not in rows)
                summands = [(unknown, solved[known])]
            else:
                summands = [(i, ONE) for i in inputs]
            for i, weight in summands:
                key, value = (i, weight) if i in rows else (None, weight * solved[i])
                row[key] = row[key] + value if key in row else value
        # Short rows first, to keep the rows short.
        order = sorted(component, key=lambda index: len(rows[index]))
        for done, index in enumerate(order):
            checkpoint()
            if index in rows[index]:
                scale = ONE - rows[index].pop(index)
                rows[index] = {key: value / scale for key, value in rows[index].items()}
            for row in (rows[other] for other in order[done + 1 :] if index in rows[other]):
                weight = row.pop(index)
                for key, value in rows[index].items():
                    row[key] = row.get(key, ZERO) + weight * value
        values: dict[int | None, RationalFunction] = {None: ONE}
        for index in reversed(order):
            values[index] = sum((w * values[key] for key, w in rows[index].items()), ZERO)
            yield index, values[index]


def _support(series: list[int]) -> int:
    return max((size + 1 for size, term in enumerate(series) if term), default=0)


def _convolution(first: list[int], second: list[int], size: int) -> int:
    """A coefficient of a product. A factor's term may be missing only where it would count 0."""
    low, high = max(0, size + 1 - len(second)), min(size + 1, len(first))
    return sum(map(mul, first[low:high], reversed(second[size + 1 - high : size + 1 - low])))
