"""THE LIMITS. They are no part of the argument. The work is exponential in the size of a pattern,
and a short file can ask for very many cases, so the check gives up beyond these amounts, with
status 3. None depends on the machine. `check_limits` tests the first four before any work is done.
"""

from __future__ import annotations

from math import prod

from cayley_tilings.checker.claim import Claim, variables
from cayley_tilings.checker.classes import Pattern
from cayley_tilings.checker.reading import Rejected

LONGEST_PATTERN = 12
LONGEST_WITH_ADJACENCY = 8
MOST_PIECES = 250  # In one case: see EVERY PATH.
MOST_CASES = 10_000  # For the letters of one run.
MOST_WEIGHT = 50_000_000  # Of the shapes that a node forbids in one case. One of size n weighs 3^n.
MOST_SEARCHING = 5_000_000  # The shapes and slots looked at, to show that one letter is dead.


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise Rejected(3, f"{what} is above the limit of {limit:,}")


def check_size(pattern: Pattern) -> None:
    size = len(pattern.word)
    if pattern.adjacent:
        within(size, LONGEST_WITH_ADJACENCY, f"a vincular pattern has size {size}, which")
    within(size, LONGEST_PATTERN, f"a pattern has size {size}, which")


def check_limits(claim: Claim) -> None:
    for pattern in claim.basis:
        check_size(pattern)
    for node in claim.nodes:
        for rule in node.rules:
            check_size(rule.pattern)
        within(len(node.runs), MOST_PIECES, f"the number of runs in {node.name}")
        for run in {move.run for move in node.moves if move.when}:
            conditions = [move.when for move in node.moves if move.run == run]
            most = {
                x: max(when.get(x, 0) for when in conditions) for x in variables(node.runs, run)
            }
            cases = prod(value + (1 if x in node.runs else 2) for x, value in most.items())
            within(cases, MOST_CASES, f"the number of cases for run {run + 1} of {node.name}")
            pieces = len(node.runs) + sum(most.values())
            within(pieces, MOST_PIECES, f"the number of slots that the moves of {node.name} name")
