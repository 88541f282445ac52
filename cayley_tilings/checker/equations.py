"""THE EQUATIONS OF THE MOVES. Mark a state's counters, each less one, by u, v, ... The function of
a state counts either the paths that FINISH from its configurations, or those that REACH them from
the start. A SYMBOL is a divided difference of such a function, with nodes for each counter. In the
file, "3[0,u;v]" is that of state 3 at the nodes 0, u for its first counter and v for its second.

Let i and j be free variables, marked by p and q. Sum the coefficient of z^(c + i + j - 1) in f(z),
times p^(i - 1) q^(j - 1), over all positive i and j. The result is f[0, ..., 0, p, q], with c
zeros, as one sees for each power of z. The same holds for any number of variables. So each move
adds one symbol of the state at one of its ends, times a monomial, to the state at the other.

For example, let a move take a counter of size 1 + after to one of size 2 + after. For finishing
paths it adds u g[0, 0, u] to the source's function, where g is the target's. For reaching paths it
adds u^2 f[0, u] to the target's, where f is the source's. A variable that the move loses may have
any value. So finishing paths get a factor 1/(1 - u) for it, and reaching paths the mark 1.
"""

from __future__ import annotations

from typing import NamedTuple

from cayley_tilings.checker.counting import Paths, Sizes, free_in
from cayley_tilings.checker.polynomials import MARKS, Nodes, Poly, constant, power_of, product_of
from cayley_tilings.checker.reading import Rejected


class Symbol(NamedTuple):
    state: int
    nodes: tuple[Nodes, ...]  # Each in increasing order.


class Summand(NamedTuple):
    """x^points times a weight and a symbol, over 1 - u for each mark u that is lost."""

    symbol: Symbol | None  # None stands for 1.
    weight: Poly
    lost: str
    points: int


def marks_of(paths: Paths, state: int) -> str:
    if paths.arities[state] > len(MARKS):
        raise Rejected(3, f"the proof of a formula may have at most {len(MARKS)} counters")
    return MARKS[: paths.arities[state]]


def itself(paths: Paths, state: int) -> Symbol:
    return Symbol(state, tuple((mark,) for mark in marks_of(paths, state)))


def summand(state: int, read: Sizes, written: Sizes, marks: str, points: int) -> Summand:
    """What a move reads of the state at one end, and adds to the function at the other."""
    counters = list(zip(marks, written, strict=True))
    mark_of = {name: mark for mark, (_, names) in counters for name in names}
    nodes = [sorted(["0"] * c + [mark_of.get(name, "1") for name in names]) for c, names in read]
    weight = product_of(power_of(mark, c + len(names) - 1) for mark, (c, names) in counters)
    lost = "".join(mark for name, mark in mark_of.items() if name not in free_in(read))
    return Summand(Symbol(state, tuple(map(tuple, nodes))), weight, lost, points)


def finishing(paths: Paths, state: int) -> list[Summand]:
    """Their sum is the state's function. A path that ends at once does so with any counters."""
    marks = marks_of(paths, state)
    found = [summand(m.target, m.new, m.old, marks, m.points) for m in paths.transfers[state]]
    if paths.states[state].ends:
        found.append(Summand(None, constant(1), marks, 0))
    return found


def reaching(paths: Paths) -> list[list[Summand]]:
    """For each state, the summands of the paths that have a last move."""
    found: list[list[Summand]] = [[] for _ in paths.states]
    for m in (move for row in paths.transfers for move in row):
        marks = marks_of(paths, m.target)
        found[m.target].append(summand(m.source, m.old, m.new, marks, m.points))
    return found
