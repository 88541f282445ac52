"""The terms of all the rules of a specification, size by size, and uniform samples from them.

The term of a size is a polynomial with one variable for each statistic, or a plain integer if
nothing is tracked, which is several times faster. Nothing recurses.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from itertools import repeat
from operator import mul
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mpoly_ctx

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.specifications import leaves
from cayley_tilings.specifications.rules import NumberedRules
from cayley_tilings.specifications.tracked_sum import Summand, image, plus, transformed
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress


class _Node(NamedTuple):
    """A product of two series, one series transformed as a factor is, or else a sum."""

    inputs: tuple[int, ...]
    lag: int = 0
    """Size n of its rule needs it only up to size n - lag."""
    is_product: bool = False
    transform: Summand | None = None


class _Polynomials:
    def __init__(self, variables: int) -> None:
        self.context = fmpz_mpoly_ctx.get(("k", variables), "lex")
        self._gens = list(self.context.gens())

    def padded(self, exponents: Vector) -> Vector:
        return exponents + (0,) * (len(self._gens) - len(exponents))

    def monomial(self, exponents: Vector) -> Any:
        return self.context.term(exp_vec=self.padded(exponents))

    def substituted(self, function: Any, values: Sequence[Any]) -> Any:
        values = [*values, *self._gens[len(values) :]]
        return function if values == self._gens else function.compose(*values)

    def derivative(self, function: Any, index: int) -> Any:
        return function.derivative(index)


class Tables:
    """Series i is that of rule i. Further ones hold each factor in its parent's variables, and the
    product of each tail of a summand. With s statistics, n terms cost about n^(s + 1) additions for
    a sum or a fusion, and n^2 multiplications of polynomials for a product."""

    def __init__(self, rules: NumberedRules) -> None:
        self._rules = rules
        self._counts = [len(rule.comb_class.extra_parameters) for rule in rules.rules]
        self._ring = _Polynomials(max(1, *self._counts))
        # Only terms that are not zero. A size that was interrupted is worked out again.
        self._series: list[dict[int, Any]] = [{} for _ in rules.rules]
        self._known = 0
        self._leaves = {}
        self._nodes: dict[int, _Node] = {}
        """In the order in which their terms are worked out."""
        self._shared: dict[_Node, int] = {}
        for number in rules.order:
            checkpoint()
            if (summands := rules.summands[number]) is None:
                self._leaves[number] = leaves.terms_of(rules.rules[number])
            else:
                self._nodes[number] = _Node(tuple([self._tail(number, s, 0) for s in summands]))

    def terms(self, size: int) -> Counter[Vector]:
        """The numbers of objects of the root, by their statistics."""
        self._reach(size)
        return Counter(dict(self._entries(0, size, self._counts[0])))

    def sample(self, size: int, values: Vector, source: random.Random) -> Any:
        """A uniform object of the root, which must have one with this size and statistics."""
        self._reach(size)
        stack, answer = [self._draw(0, size, values, source)], None
        with Progress("Sampling", "rules") as progress:
            while stack:
                progress.advance()
                try:
                    stack.append(self._draw(*stack[-1].send(answer), source))
                    answer = None
                except StopIteration as finished:
                    stack.pop()
                    answer = finished.value
        return answer

    def _tail(self, number: int, summand: Summand, at: int) -> int:
        """The series of the product of a summand's factors from one on."""
        piece, rest = summand.piece(at), range(at, len(summand.factors))
        first = self._rules.children[number][summand.factors[at].position]
        if not piece.changes_nothing():
            lag = self._rules.shift(number, summand, [at])
            first = self._series_of(_Node((first,), lag, transform=piece))
        if len(rest) == 1:
            return first
        inputs = first, self._tail(number, summand, at + 1)
        return self._series_of(_Node(inputs, self._rules.shift(number, summand, rest), True))

    def _series_of(self, node: _Node) -> int:
        if node not in self._shared:
            self._shared[node] = len(self._series)
            self._nodes[len(self._series)] = node
            self._series.append({})
        return self._shared[node]

    def _reach(self, size: int) -> None:
        if not (sizes := range(self._known, size + 1)):
            return
        polynomial: Any = self._ring.context.from_dict
        for number, terms_of in self._leaves.items():
            for at, terms in zip(sizes, terms_of(sizes), strict=True):
                checkpoint()
                if padded := {self._ring.padded(k): c for k, c in terms.items() if c}:
                    term = polynomial(padded) if self._rules.is_tracked else fmpz(terms[()])
                    self._series[number][at] = term
        with Progress("Counting", "terms", len(sizes)) as progress:
            for at in sizes:
                for index, node in self._nodes.items():
                    checkpoint()
                    if term := self._term(node, at - node.lag):
                        self._series[index][at - node.lag] = term
                self._known = at + 1
                progress.advance()

    def _term(self, node: _Node, size: int) -> Any:
        series = [self._series[index] for index in node.inputs]
        if node.is_product:
            short, long = sorted(series, key=len)
            partners = map(long.get, map(size.__sub__, short), repeat(0))
            return sum(map(mul, short.values(), partners))
        if node.transform is not None:
            return size in series[0] and transformed(series[0][size], node.transform, self._ring)
        return sum(terms[size] for terms in series if size in terms)

    def _entries(self, node: int, size: int, statistics: int) -> Iterator[tuple[Vector, int]]:
        if size in self._series[node]:
            term = self._series[node][size]
            for exponents, count in term.terms() if self._rules.is_tracked else [((), term)]:
                yield tuple(map(int, exponents[:statistics])), int(count)

    def _count(self, node: int, size: int, values: Vector) -> int:
        if size not in self._series[node] or min(values, default=0) < 0:
            return 0
        term = self._series[node][size]
        return int(term[self._ring.padded(values)] if self._rules.is_tracked else term)

    def _draw(
        self, number: int, size: int, values: Vector, source: random.Random
    ) -> Generator[tuple[int, int, Vector], Any, Any]:
        """Yields each (rule, size, statistics) of which it needs an object, and returns its own."""
        rule, summands = self._rules.rules[number], self._rules.summands[number]
        if summands is None:
            return leaves.sample_of(rule, size, values, source)
        draw = source.randrange(self._count(number, size, values))
        for summand, node in zip(summands, self._nodes[number].inputs, strict=True):  # noqa: B007
            if (draw := draw - self._count(node, size, values)) < 0:
                break
        parts: list[Any] = [None] * len(rule.children)
        for factor in summand.factors:
            own, share, taken = node, size, values
            if factor != summand.factors[-1]:
                share, taken = self._draw_share(node, size, values, source)
                own, node = self._nodes[node].inputs
            child = self._rules.children[number][factor.position]
            below, first = taken[: self._counts[child]], 0
            if own != child:
                below, first = self._draw_statistics(own, share, taken, source)
            parts[factor.position] = yield child, share, below
            size, values = size - share, plus(values, taken, -1)
        if summand.division is not None:
            return rule.divided(parts[0], first)
        return next(rule.backward_map(tuple(parts)))

    def _draw_share(
        self, node: int, size: int, values: Vector, source: random.Random
    ) -> tuple[int, Vector]:
        """The size and the statistics of the first factor of a product."""
        first, rest = self._nodes[node].inputs
        draw = source.randrange(self._count(node, size, values))
        for step in range(size + 1):  # From both ends, where nearly all the weight lies.
            share = size - step // 2 if step % 2 else step // 2
            if size - share in self._series[rest]:
                for taken, count in self._entries(first, share, len(values)):
                    draw -= count * self._count(rest, size - share, plus(values, taken, -1))
                    if draw < 0:
                        return share, taken
        raise AssertionError("the factors' counts do not add up to the product's")

    def _draw_statistics(
        self, node: int, size: int, values: Vector, source: random.Random
    ) -> tuple[Vector, int]:
        """The statistics of a child, given those of its image, and the first side's share."""
        (child,), _, _, piece = self._nodes[node]
        assert piece is not None
        images, division = piece.factors[0].images, piece.division
        draw = source.randrange(self._count(node, size, values))
        values = plus(values, piece.offset, -1)
        for own, count in self._entries(child, size, self._counts[child]):
            left = plus(values, image(images, own, len(values)), -1)
            if division is None:
                shares = range(not any(left))
            else:
                shares = division.shares_adding(own[division.statistic], left)
            if draw < count * len(shares):
                return own, shares[draw // count]
            draw -= count * len(shares)
        raise AssertionError("the child's counts do not add up to the parent's")
