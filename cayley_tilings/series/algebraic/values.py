"""The value at a number of a branch, or of a derivative of it."""

from __future__ import annotations

from functools import partial

from flint import acb, arb, fmpq, fmpq_poly

from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.continuation import Path
from cayley_tilings.series.algebraic.field import Element
from cayley_tilings.series.roots import ImpreciseError, complex_roots, precisely, precision

_ROUGH_BITS = 48


def closeness(branch: Branch, bits: int) -> int:
    """How many bits of a point decide `bits` of the value, which may vary as a root of it."""
    return (bits + 8) * branch.degree


def value(
    branch: Branch, element: Element, radius: arb, point: tuple[fmpq, fmpq], bits: int
) -> acb | None:
    """The sum of an element's series, on the closed disc of convergence, or else its
    continuation along the ray from 0. None where that ray meets a singularity of any root.

    The value is the limit from the side of 0, which two points close by must agree on.
    """

    def limit(near: int) -> acb | None:
        path, values = Path(branch), []
        target = acb(*point)
        is_obstacle = any(abs(z - target) < abs(z) * arb(2) ** -bits for z, _ in path.obstacles)
        beyond = [z / target for z, _ in path.obstacles if not abs(z) < radius]
        if any(z.imag.contains(0) and 0 < z.real < 1 - arb(4) ** -near for z in beyond):
            return None
        for gap in (near, 2 * near)[: 1 + is_obstacle]:
            path.walk((target * (1 - arb(2) ** -gap)).mid(), radius)
            values.append(path.value_of(element))
            if values[-1].rel_accuracy_bits() < bits + 8:
                raise ImpreciseError
        if abs(values[0] - values[-1]) < abs(values[0]) * arb(2) ** -bits:
            return values[-1]
        return acb(0) if abs(values[-1]) < abs(values[0]) * arb(2) ** -bits else None

    # Where roots meet, a close approach is slow. A rough one picks among the exact values there.
    if bits > _ROUGH_BITS and not point[1] and not branch.discriminant(point[0]):
        if (rough := value(branch, element, radius, point, _ROUGH_BITS)) is None:
            return None
        with precision(bits + 8):
            roots = complex_roots(fmpq_poly([c(point[0]) for c in element.minimal_polynomial()]))
            same = [z for z in roots if abs(z - rough) <= abs(rough) * arb(2) ** (4 - _ROUGH_BITS)]
        if len(same) == 1:
            return same[0]
    for near in (closeness(branch, bits), 2 * closeness(branch, bits)):
        if (found := precisely(partial(limit, near), 8 * near)) is not None:
            return found
    return None
