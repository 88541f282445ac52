"""The value of a branch with no negative terms at a number."""

from __future__ import annotations

from flint import acb, arb, fmpq

from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.continuation import ImpreciseError, Path
from cayley_tilings.series.roots import RealNumber, precision

_ATTEMPTS = 2


def digits_needed(branch: Branch, bits: int) -> int:
    """How well `value` must be given a point, to tell whether it is a singularity."""
    return (bits + 8) * branch.degree * _ATTEMPTS


def value(branch: Branch, rate: RealNumber, point: tuple[fmpq, fmpq], bits: int) -> acb | None:
    """The sum of the series, on the closed disc of radius 1/`rate`, or else its continuation along
    the ray from 0. None where that ray meets a singularity of any root.

    The value is the limit from the side of 0, which two points close by must agree on.
    """
    if not any(point):
        return acb(branch.series(1)[0])
    for attempt in range(_ATTEMPTS):
        closeness = (bits + 8) * branch.degree << attempt
        with precision(8 * closeness):
            path, values, radius = Path(branch), [], 1 / rate.refined()
            target = acb(*point)
            is_obstacle = any(abs(z - target) < abs(z) * arb(2) ** -bits for z, _ in path.obstacles)
            beyond = [z / target for z, _ in path.obstacles if not abs(z) < radius]
            if any(z.imag.contains(0) and 0 < z.real < 1 - arb(4) ** -closeness for z in beyond):
                return None
            try:
                for gap in (closeness, 2 * closeness)[: 1 + is_obstacle]:
                    path.walk((target * (1 - arb(2) ** -gap)).mid(), radius)
                    values.append(path.value_of(branch.derivative(0)))
            except ImpreciseError:
                continue
            if abs(values[0] - values[-1]) < abs(values[0]) * arb(2) ** -bits:
                return values[-1]
    return None
