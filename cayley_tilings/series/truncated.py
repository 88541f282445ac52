"""Arithmetic on the first terms of power series with rational coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly

from cayley_tilings.support.budget import checkpoint


def valuation(series: Any, most: int | None = None) -> int:
    """The degree of the first term, or `most` if that is less."""
    most = len(series) if most is None else most
    return next((degree for degree in range(most) if series[degree]), most)


def value_at(coefficients: Sequence[Any], series: Any, length: int) -> Any:
    """c_0 + c_1 F + ... at a series F. The coefficients are polynomials in x."""
    value = 0 * series
    for coefficient in reversed(coefficients):
        checkpoint()
        value = value.mul_low(series, length) + coefficient.truncate(length)
    return value


def inverse(series: Any, length: int) -> fmpq_poly:
    """By Newton's method. The constant term must not be 0."""
    if length == 1:
        return fmpq_poly([1 / fmpq(series[0])])
    half = inverse(series, (length + 1) // 2)
    error = 2 - half.mul_low(fmpq_poly(series.truncate(length)), length)
    found: fmpq_poly = half.mul_low(error, length)
    return found
