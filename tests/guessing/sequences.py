"""Sequences from formulas that share nothing with the package."""

from functools import cache
from math import comb, factorial


def catalan(count):
    return [comb(2 * n, n) // (n + 1) for n in range(count)]


def primes(count):
    found = [2]
    for number in range(3, 20 * count, 2):
        if all(number % prime for prime in found if prime * prime <= number):
            found.append(number)
    return found[:count]


def partitions(count):
    ways = [1] + [0] * (count - 1)
    for part in range(1, count):
        for total in range(part, count):
            ways[total] += ways[total - part]
    return ways


def bell(count):
    terms = [1]
    while (n := len(terms)) < count:
        terms.append(sum(comb(n - 1, k) * term for k, term in enumerate(terms)))
    return terms


def involutions(count):
    return [
        sum(factorial(n) // (factorial(n - 2 * k) * factorial(k) * 2**k) for k in range(n // 2 + 1))
        for n in range(count)
    ]


def avoiding_111(count):
    """The largest value occurs once or twice."""
    terms = [1, 1]
    while (n := len(terms)) < count:
        terms.append(n * terms[-1] + comb(n, 2) * terms[-2])
    return terms


@cache
def avoiding_1234(size):
    """By RSK, words over k letters are pairs of tableaux of a shape with at most three rows."""
    weights = [
        sum((-1) ** (m - k) * comb(m, k) for m in range(k, size + 1)) for k in range(size + 1)
    ]
    total = 0
    for c in range(size // 3 + 1):
        for b in range(c, (size - c) // 2 + 1):
            a = size - b - c
            gaps = (a - b + 1) * (b - c + 1) * (a - c + 2)
            hooks = factorial(a + 2) * factorial(b + 1) * factorial(c) // gaps
            contents = sum(
                weight * _rising(k, a) * _rising(k - 1, b) * _rising(k - 2, c)
                for k, weight in enumerate(weights)
            )
            total += factorial(size) // hooks * (contents // hooks)
    return total


@cache
def _rising(start, length):
    return _rising(start, length - 1) * (start + length - 1) if length else 1
