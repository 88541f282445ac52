"""A method that is added by the recipe in docs/architecture.md, with the least that it asks for."""

from fractions import Fraction
from itertools import count
from math import comb, factorial

from cayley_tilings import Av
from cayley_tilings.methods import by_counters, counting, search
from cayley_tilings.methods.method import Method
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.proving.document import Heading, Paragraph
from cayley_tilings.proving.theorem import Argument

BAXTER, BONA = "11, 2-41-3, 3-14-2", "11, 1342"


def baxter(n):
    if n == 0:
        return 1
    total = sum(comb(n + 1, k - 1) * comb(n + 1, k) * comb(n + 1, k + 1) for k in range(1, n + 1))
    return total // ((n + 1) * comb(n + 1, 2))


def bona(n):
    if n == 0:
        return 1
    total = Fraction(7 * n * n - 3 * n - 2, 2) * (-1) ** (n - 1)
    for i in range(2, n + 1):
        maps = Fraction(3 * 2 ** (i + 1) * factorial(2 * i - 4), factorial(i) * factorial(i - 2))
        total += (-1) ** (n - i) * maps * comb(n - i + 2, 2)
    return int(total)


SUMS = {Av(BAXTER).basis: baxter, Av(BONA).basis: bona}


class SumProof(CountingProof):
    name = "published sum"

    def terms(self, size):
        return map(SUMS[self.subject.basis], count())

    def argument(self, theorem):
        blocks = [Heading("The sum"), Paragraph("It is a finite sum of binomial coefficients.")]
        return Argument("a published sum", blocks)


class ByLookingUp(Method):
    finds = SumProof

    def applies(self):
        return self.subject.family == "cayley" and self.subject.basis in SUMS

    def advance(self, work):
        self.proof = SumProof(self.subject)


def install(assign=setattr, method=ByLookingUp):
    """The other methods would fail on these classes. With less work they do so soon."""
    assign(counting, "METHODS", (*counting.METHODS, method))
    assign(by_counters, "_BRIEF", 20)
    assign(by_counters, "_FULL", 20)
    assign(search, "MOST_WORK", 20)
