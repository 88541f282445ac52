"""COUNTING. The terms are numbers of paths. With N states and no counters, Cramer's rule gives
their generating function F as A/B, where A and B have degree at most N and B(0) = 1. Let P and Q
have degree at most d. Then QA - PB has degree at most N + d, so F = P/Q as soon as QF - P vanishes
up to that degree. With counters there is no such bound, and a formula is only compared with some
terms. So is an algebraic equation. The status is then 0 if they agree, and the report's first line
says that the formula is not proved.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from cayley_tilings.checker.claim import ONE_SLOT, Claim, Word, variables


def count_members(claim: Claim, most: int, tick: Callable[[], object]) -> list[int]:
    """The terms of sizes 0 to `most`, from the paths through the states."""
    from math import comb

    @lru_cache(None)
    def finish(state: int, counters: Word, n: int) -> int:
        runs, moves, ends = claim.states[state]
        if claim.encoding != "alphabet" and runs.count(ONE_SLOT) + sum(counters) > n:
            return 0
        tick()
        size = dict(zip([name for name in runs if name != ONE_SLOT], counters, strict=True))
        total = int(ends and n == 0)
        for move in moves if n else ():
            length, names = size.get(runs[move.run], 1), variables(runs, move.run)
            for before in range(length):
                value = {**size, "before": before, "after": length - 1 - before}
                if all(value[x] == move.when[x] if x in move.when else value[x] for x in names):
                    sums = [c + sum(value[x] for x in added) for c, added in move.lengths]
                    total += finish(move.target, tuple(sums), n - move.points)
        return total

    terms = [claim.empty_words]
    for n in range(1, most + 1):
        if claim.is_sieved:
            pairs = [(k, j) for k in range(1, n + 1) for j in range(1, k + 1)]
            terms.append(sum((-1) ** (k - j) * comb(k, j) * finish(0, (j,), n) for k, j in pairs))
        else:
            terms.append(finish(0, tuple(1 for name in claim.states[0].runs if name), n))
    return terms


def solves(terms: list[int], equation: list[list[int]]) -> bool:
    """Whether the series F makes a polynomial in x and F vanish, as far as its terms go."""
    total = [0] * len(terms)
    for coefficients in reversed(equation):
        result = (coefficients + [0] * len(terms))[: len(terms)]
        for shift, factor in enumerate(total):
            for at in range(shift, len(terms)) if factor else ():
                result[at] += factor * terms[at - shift]
        total = result
    return not any(total)
