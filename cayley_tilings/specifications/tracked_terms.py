"""Terms and uniform samples of a specification with tracking, size by size and without recursion.

The term of a size is a polynomial with one variable for each statistic.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from comb_spec_searcher import AtomStrategy
from flint import fmpz_mpoly_ctx

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.specifications.rules import (
    NotProductiveError,
    NumberedRules,
    sample_verified,
    unwind,
)
from cayley_tilings.specifications.tracked_sum import Summand, image, plus, transformed
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress


class _Node(NamedTuple):
    """A product of two nodes, a summand's first factor transformed, or else a sum."""

    inputs: tuple[int, ...]
    has_constant: bool
    is_product: bool = False
    transform: Summand | None = None


class _Polynomials:
    def __init__(self, variables: int) -> None:
        self.context = fmpz_mpoly_ctx.get(("k", variables), "lex")
        self._variables = variables
        self._gens = list(self.context.gens())

    def padded(self, exponents: Vector) -> Vector:
        return exponents + (0,) * (self._variables - len(exponents))

    def monomial(self, exponents: Vector) -> Any:
        return self.context.term(exp_vec=self.padded(exponents))

    def substituted(self, function: Any, values: Sequence[Any]) -> Any:
        values = [*values, *self._gens[len(values) :]]
        return function if values == self._gens else function.compose(*values)

    def derivative(self, function: Any, index: int) -> Any:
        return function.derivative(index)


class Recurrences:
    """Node i is rule i. Further nodes hold each factor in its parent's variables, and the product
    of each tail of a summand. With s statistics, n terms cost about n^(s + 1) additions for a sum
    or a fusion, and n^2 multiplications of polynomials for a product."""

    def __init__(self, rules: NumberedRules) -> None:
        self._rules = rules
        self.terms_without_solving = 200 if rules.is_tracked else 1000
        classes = [rule.comb_class for rule in rules.rules]
        self._counts = [len(member.extra_parameters) for member in classes]
        self._ring = _Polynomials(max(1, *self._counts))
        self._nodes = [
            _Node((), not c.is_empty() and not c.minimum_size_of_object()) for c in classes
        ]
        self._tails: list[list[int]] = []
        for number, summands in enumerate(rules.summands):
            self._tails.append([self._add(number, summand) for summand in summands or ()])
            self._nodes[number] = self._nodes[number]._replace(inputs=tuple(self._tails[number]))
        self._order = self._counting_order()
        # Only terms that are not zero. A size that was interrupted is worked out again.
        self._series: list[dict[int, Any]] = [{} for _ in self._nodes]
        self._known = 0

    def terms(self, size: int) -> Counter[Vector]:
        """The numbers of objects of the root, by their statistics."""
        self._reach(size)
        return Counter(dict(self._entries(0, size, self._counts[0])))

    def sample(self, size: int, values: Vector, source: random.Random) -> Any:
        """A uniform object of the root, which must have one with this size and statistics."""
        self._reach(size)
        return unwind(lambda *asked: self._draw(*asked, source=source), 0, size, values)

    def _add(self, number: int, summand: Summand) -> int:
        """The node of a summand; a product has a factor first and the rest second."""
        tail = None
        for at, factor in reversed(list(enumerate(summand.factors))):
            child = self._rules.children[number][factor.position]
            piece = Summand((factor,), (0,) * len(summand.offset)) if at else summand
            node = _Node((child,), self._nodes[child].has_constant, transform=piece)
            self._nodes.append(node)
            if tail is not None:
                both = node.has_constant and self._nodes[tail].has_constant
                self._nodes.append(_Node((len(self._nodes) - 1, tail), both, is_product=True))
            tail = len(self._nodes) - 1
        assert tail is not None
        return tail

    def _counting_order(self) -> list[int]:
        """An order in which a term needs, of its own size, only those of earlier nodes."""
        needs = {
            index: [i for i, other in (inputs, inputs[::-1]) if self._nodes[other].has_constant]
            if is_product
            else inputs
            for index, (inputs, _, is_product, _) in enumerate(self._nodes)
        }
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError:
            raise NotProductiveError from None

    def _reach(self, size: int) -> None:
        if size < self._known:
            return
        with Progress("Counting", "terms", size + 1 - self._known) as progress:
            while self._known <= size:
                for index in self._order:
                    checkpoint()
                    if term := self._term(index, self._known):
                        self._series[index][self._known] = term
                self._known += 1
                progress.advance()

    def _term(self, index: int, size: int) -> Any:
        inputs, _, is_product, transform = self._nodes[index]
        series = [self._series[i] for i in inputs]
        if is_product:
            short, long = sorted(series, key=len)
            return sum(term * long[size - at] for at, term in short.items() if size - at in long)
        if transform is not None:
            return size in series[0] and transformed(series[0][size], transform, self._ring)
        if self._rules.summands[index] is not None:
            return sum(terms[size] for terms in series if size in terms)
        strategy, verified = self._rules.rules[index].strategy, self._rules.rules[index].comb_class
        if isinstance(strategy, AtomStrategy):
            terms = verified.get_terms(size) if size == verified.minimum_size_of_object() else {}
        else:
            terms = strategy.get_terms(verified, size)
        return self._ring.context.from_dict(
            {self._ring.padded(k): c for k, c in terms.items() if c}
        )

    def _entries(self, node: int, size: int, statistics: int) -> Iterator[tuple[Vector, int]]:
        if size in self._series[node]:
            for exponents, count in self._series[node][size].terms():
                yield tuple(map(int, exponents[:statistics])), int(count)

    def _count(self, node: int, size: int, values: Vector) -> int:
        if size not in self._series[node] or min(values, default=0) < 0:
            return 0
        return int(self._series[node][size][self._ring.padded(values)])

    def _draw(
        self, number: int, size: int, values: Vector, *, source: random.Random
    ) -> Generator[tuple[int, int, Vector], Any, Any]:
        """Yields each (rule, size, statistics) of which it needs an object, and returns its own."""
        rule, summands = self._rules.rules[number], self._rules.summands[number]
        if summands is None:
            return sample_verified(rule, size, values, source)
        draw = source.randrange(self._count(number, size, values))
        for summand, node in zip(summands, self._tails[number], strict=True):  # noqa: B007
            if (draw := draw - self._count(node, size, values)) < 0:
                break
        parts: list[Any] = [None] * len(rule.children)
        for factor in summand.factors:
            own, share, taken = node, size, values
            if self._nodes[node].is_product:
                share, taken = self._draw_share(node, size, values, source)
                own, node = self._nodes[node].inputs
            below, first = self._draw_statistics(own, share, taken, source)
            parts[factor.position] = yield self._nodes[own].inputs[0], share, below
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
        values, draw = (
            plus(values, piece.offset, -1),
            source.randrange(self._count(node, size, values)),
        )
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
