"""A method that is added by the recipe in docs/architecture.md, with the least that it asks for."""

from fractions import Fraction
from itertools import count
from math import comb, factorial

from cayley_tilings import Av
from cayley_tilings.methods import by_counters, by_stacks, counting, search
from cayley_tilings.methods.method import Method
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.proving.document import Heading, Paragraph
from cayley_tilings.proving.theorem import Argument

BASIS = "11, 1342"


def bona(n):
    """Bóna's sum for the permutations that avoid 1342."""
    if n == 0:
        return 1
    total = Fraction(7 * n * n - 3 * n - 2, 2) * (-1) ** (n - 1)
    for i in range(2, n + 1):
        maps = Fraction(3 * 2 ** (i + 1) * factorial(2 * i - 4), factorial(i) * factorial(i - 2))
        total += (-1) ** (n - i) * maps * comb(n - i + 2, 2)
    return int(total)


class SumProof(CountingProof):
    name = "published sum"

    def terms(self, size):
        return map(bona, count())

    def argument(self, theorem):
        blocks = [Heading("The sum"), Paragraph("It is a finite sum of binomial coefficients.")]
        return Argument("a published sum", blocks)


class ByLookingUp(Method):
    finds = SumProof

    def applies(self):
        return self.subject.family == "cayley" and self.subject.basis == Av(BASIS).basis

    def advance(self, work):
        self.proof = SumProof(self.subject)


def install(assign=setattr):
    """The other methods would fail on this class. With less work they do so soon."""
    assign(counting, "METHODS", (*counting.METHODS, ByLookingUp))
    assign(by_counters, "_BRIEF", 20)
    assign(by_counters, "_FULL", 20)
    assign(by_stacks.ByStacks, "applies", lambda _: False)
    assign(search, "MOST_WORK", 20)
