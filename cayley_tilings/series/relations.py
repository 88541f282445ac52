"""Linear relations with polynomial coefficients among truncated power series (Hermite, Pade).

A relation holds as far as the terms go. Whether it holds beyond them is for the caller to prove.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import inf, isqrt

from flint import fmpz, fmpz_poly, nmod_poly

from cayley_tilings.support.budget import checkpoint

PRIME = 2**62 - 57
"""The first of the primes that are used."""


def relation(
    series: Sequence[fmpz_poly], length: int, degrees: int | Sequence[int], most_bits: float = inf
) -> list[fmpz_poly] | None:
    """Polynomials p_i, not all 0, such that the sum of p_i times `series[i]` is O(x^`length`).

    `degrees` bounds the degree of all the p_i, or of each. The result stays as far below the bounds
    as any relation does, and its coefficients are coprime. None proves that there is no relation,
    or that the one chosen has a coefficient of more than `most_bits`. There always is one, slow to
    find and meaningless, if the p_i have more than `length` coefficients in all.

    >>> fibonacci = fmpz_poly([1, 1, 2, 3, 5, 8, 13, 21, 34, 55])
    >>> [p.coeffs() for p in relation([fibonacci, fmpz_poly([1])], 10, 3)]
    [[1, -1, -1], [-1]]
    >>> print(relation([fibonacci, fmpz_poly([1])], 10, 1))
    None
    """
    width = len(series)
    bounds = [degrees] * width if isinstance(degrees, int) else degrees

    def modulo(prime: int) -> tuple[object, list[int]] | None:
        excesses, row = _least_row(series, length, bounds, prime)
        return None if min(excesses) > 0 else ((excesses, len(row)), row)

    for lifted in lifts(modulo, most_bits):
        found = [fmpz_poly(lifted[index::width]) for index in range(width)]
        if not sum(p.mul_low(s, length) for p, s in zip(found, series, strict=True)):
            return found
    return None


def lifts(
    modulo: Callable[[int], tuple[object, list[int]] | None], most_bits: float, first: int = PRIME
) -> Iterator[list[int]]:
    """Ever likelier candidates for a vector of coprime integers, from more and more primes.

    `modulo(prime)` gives a shape that all but unlucky primes share, and the vector scaled so that
    its first entry other than 0 is 1. It gives None if there is no vector. The primes go down
    from `first`.
    """
    shape, residues, modulus = None, [0], 1
    for used, prime in enumerate(n for n in count(first, -2) if fmpz(n).is_prime()):
        if (found := modulo(prime)) is None:
            return
        if shape != found[0]:  # The first prime, or one of the two is unlucky.
            (shape, residues), modulus = found, prime
        else:
            inverse = pow(modulus, -1, prime)
            residues = [
                old + modulus * ((new - old) * inverse % prime)
                for old, new in zip(residues, found[1], strict=True)
            ]
            modulus *= prime
        is_last = modulus.bit_length() > 2 * most_bits + 2
        if (is_last or used % (1 + used // 8) == 0) and (lifted := _lift(residues, modulus)):
            yield lifted
        if is_last:
            return


def _least_row(
    series: Sequence[fmpz_poly], length: int, bounds: Sequence[int], prime: int
) -> tuple[list[int], list[int]]:
    """By how much each row of a reduced basis of the relations exceeds the bounds, and the least.

    The basis is mended for one more term at a time (Beckermann, Labahn). A row is held as one
    polynomial, in which the coefficients of the p_i take turns.
    """
    width = len(series)
    rows = [nmod_poly([0] * index + [1], prime) for index in range(width)]
    errors = [nmod_poly(one.truncate(length), prime) for one in series]
    excesses = [-bound for bound in bounds]
    # A row beyond the bounds only ever changes others that are beyond them.
    live = [index for index in range(width) if excesses[index] <= 0]
    for size in range(length):
        checkpoint()
        wrong = [index for index in live if errors[index][size]]
        if wrong:
            pivot = min(wrong, key=excesses.__getitem__)
            row, error = rows[pivot], errors[pivot]
            scale = -1 / error[size]
            for index in wrong:
                if index != pivot:
                    ratio = errors[index][size] * scale
                    rows[index] += row * ratio
                    errors[index] += error * ratio
            rows[pivot], errors[pivot] = row.left_shift(width), error.left_shift(1).truncate(length)
            excesses[pivot] += 1
            if excesses[pivot] > 0:
                live.remove(pivot)
    least = rows[excesses.index(min(excesses))]
    first = next(coefficient for coefficient in least.coeffs() if coefficient)
    return excesses, [int(coefficient) for coefficient in (least * (1 / first)).coeffs()]


def small_fraction(residue: int, modulus: int, bound: int = 0) -> tuple[int, int]:
    """A numerator below the square root of half the modulus and a denominator, whose quotient is
    the residue. If any two numbers that small have that quotient, these are they. With a larger
    `bound` on the numerator, the denominator must be smaller in proportion."""
    bound = bound or isqrt(modulus // 2)
    above, numerator, before, denominator = modulus, residue, 0, 1
    while numerator > bound:
        quotient = above // numerator
        above, numerator = numerator, above - quotient * numerator
        before, denominator = denominator, before - quotient * denominator
    return numerator, denominator


def _lift(residues: Sequence[int], modulus: int) -> list[int] | None:
    """Small coprime integers in proportion to the residues, of which the first not 0 is 1."""
    scale = 1
    for residue in residues:
        scale *= abs(small_fraction(residue * scale % modulus, modulus)[1])
        if 2 * scale**2 > modulus:
            return None
    half = modulus // 2
    lifted = fmpz_poly([(residue * scale + half) % modulus - half for residue in residues])
    return [int(coefficient) for coefficient in (lifted // lifted.content()).coeffs()]
