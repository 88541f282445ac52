"""What is conjectured about the size of the terms."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.notation import Style

THE_BASIS = "the basis"
_FINEST_SPREAD = 1e-10
_WILDEST_EXPONENT = 5
_SETTLED_SPREAD = 0.01


@dataclass(frozen=True)
class Estimate:
    """A conjectured number. `spread` is how far the approximations lie apart, and is not a bound on
    the error. Where a guessed formula names the number, it is a root of `polynomial`, whose
    coefficients are given from the constant term up."""

    value: float
    spread: float = 0.0
    polynomial: tuple[int, ...] | None = None

    @classmethod
    def exactly(cls, number: Fraction | int) -> Estimate:
        return cls(float(number), 0.0, (-number.numerator, number.denominator))

    def written(self, style: Style) -> str:
        """A fraction, or as many decimals as mean something."""
        if self.polynomial and len(self.polynomial) == 2:
            return str(Fraction(-self.polynomial[0], self.polynomial[1]))
        if not self.spread:
            digits = f"{self.value:.14f}"[:-4] if abs(self.value) < 1000 else f"{self.value:.12g}"
            return digits + (r"\ldots" if style == "latex" else "...")
        spread = max(self.spread, _FINEST_SPREAD * max(1, abs(self.value)))
        decimals = max(0, 1 - math.floor(math.log10(spread)))
        around = r"\pm" if style == "latex" else "+/-"
        return f"{round(self.value, decimals) + 0:.{decimals}f} {around} {spread:.{decimals}f}"

    def written_polynomial(self, style: Style) -> str | None:
        if self.polynomial is None:
            return None
        return notation.polynomial(fmpz_poly(list(self.polynomial)), style, "t", descending=True)

    def __repr__(self) -> str:
        return f"<conjectured {self.written('text')}>"


@dataclass(frozen=True, repr=False)
class Growth:
    """The conjecture that the terms are about C n!^k r^n n^g; if it `oscillates`, at their peaks.

    k is `factorial_power`, r is `rate` and g is `exponent`; None where the terms do not show it. A
    pair (c, s) in `stretch` stands for one more factor, exp(c n^s).
    """

    method: str
    factorial_power: Estimate
    rate: Estimate | None = None
    exponent: Estimate | None = None
    stretch: tuple[tuple[float, Fraction], ...] = ()
    oscillates: bool = False
    others: tuple[Growth, ...] = ()
    """What the other methods give."""

    @property
    def is_factorial(self) -> bool:
        """Whether the terms seem to grow faster than any exponential."""
        return self.factorial_power.value > 0

    @property
    def _has_wild_exponent(self) -> bool:
        """A missing factor, such as exp(c n^s), passes for a large g that drifts with n. A true g
        may be large too, but then a formula gives it or its estimates settle."""
        g = self.exponent
        return g is not None and abs(g.value) > _WILDEST_EXPONENT and g.spread > _SETTLED_SPREAD

    def statement(self, style: Style) -> str:
        maths = "${}$".format if style == "latex" else str
        power = self.factorial_power
        if self.rate is None:
            about = maths(("n^{{{:.2g}}}" if style == "latex" else "n^{:.2g}").format(power.value))
            when = "" if self.method == THE_BASIS else "at these sizes "
            return f"faster than any exponential; {when}the ratios grow like {about}"
        factors, facts = [], []
        if power.value == 1:
            factors.append("n!")
        elif power.value:
            factors.append("n!^k")
            facts.append(maths(f"k = {power.written(style)}"))
        factors.append("r^n")
        facts.append(maths(f"r = {self.rate.written(style)}"))
        if len(self.rate.polynomial or ()) > 2:
            facts[-1] += f" (a root of {maths(self.rate.written_polynomial(style))})"
        stretch = r"\exp({:.8g}\,n^{{{}}})" if style == "latex" else "exp({:.8g} n^({}))"
        factors += [stretch.format(*pair) for pair in self.stretch]
        if self.exponent is None:
            form = f"roughly {maths(' '.join(factors))}"
        else:
            start = r"a_n \sim C" if style == "latex" else "a(n) ~ C"
            form = maths(" ".join([start, *factors, "n^g"]))
            facts.append(maths(f"g = {self.exponent.written(style)}"))
        if self.oscillates:
            form = f"in size and at its peaks, {form}"
        if self.is_factorial:
            form = f"factorial, {form}"
        return f"{form} with {', '.join(facts)}"

    def to_jsonable(self) -> dict[str, Any]:
        data: dict[str, Any] = {"method": self.method, "factorial": self.is_factorial}
        for name in ("factorial_power", "rate", "exponent"):
            estimate = getattr(self, name)
            data[name] = estimate and estimate.value
            data[f"{name}_spread"] = estimate and estimate.spread
        data["rate_polynomial"] = self.rate and self.rate.written_polynomial("sympy")
        data["stretch"] = [[coefficient, float(power)] for coefficient, power in self.stretch]
        data["oscillates"] = self.oscillates
        data["others"] = [other.to_jsonable() for other in self.others]
        return data

    def __repr__(self) -> str:
        return f"conjectured growth: {self.statement('text')} (from {self.method})"


class Bounds(NamedTuple):
    """What is known of terms that grow like n!^k r^n: the least and the greatest pair (k, r)."""

    least: tuple[float, float] = (-math.inf, 0)
    most: tuple[float, float] = (math.inf, math.inf)

    def admit(self, power: Estimate, rate: Estimate | None = None) -> bool:
        """Whether an estimate lies within them, up to its spread."""
        value, slack = (rate.value, rate.spread + _FINEST_SPREAD) if rate else (0, math.inf)
        k = power.value
        return self.least <= (k, value + slack) and (k, value - slack) <= self.most

    def nearest(self, power: Estimate, rate: Estimate) -> Estimate:
        """The rate, moved to the bound if it lies beyond one."""
        return replace(rate, value=min(max((power.value, rate.value), self.least), self.most)[1])


UNKNOWN = Bounds()
EXPONENTIAL = Estimate.exactly(0)
"""The power of n! in terms that grow no faster than an exponential."""
