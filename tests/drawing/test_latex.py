import re
from fractions import Fraction
from math import factorial
from random import Random

import pytest

from cayley_tilings import Av
from cayley_tilings.drawing import latex
from tests.reference import HARE


def test_commands_print_latex_that_fits_the_page(cli, overfull):
    commands = [
        *(f"count {basis}" for basis in (HARE, "1", "211_312", "111_112_213", "112", "12_21")),
        *(f"count {basis}" for basis in ("1234_3142", "1234_4321", "1342_4213", "123_321")),
        "count 1212_1221 --family matching",
        f"count {HARE} -n 450",
        *(f"count {HARE} --by-values -n {size}" for size in (4, 20, 45)),
        "count 1234_1432 --by-values",
        *(f"automaton {basis}" for basis in (HARE, "1234_1432", "1")),
        f"spec {HARE}",
    ]
    outcomes = [cli(*command.split(), "--latex") for command in commands]
    assert all(outcome.status == 0 and outcome.out for outcome in outcomes)
    assert overfull("\n\n".join(outcome.out for outcome in outcomes)) == []


def test_numbers_and_formulas_of_any_width_fit(overfull):
    huge, wide = str(factorial(200)), " + ".join(f"{k}x^{{{k}}}" for k in range(2, 90))
    formulas = [
        rf"\sqrt{{\frac{{{huge} - \sqrt{{{wide}}}}}{{{'(1 - x)^{12}' * 40}}}}}",
        rf"\sum_{{{wide} = 0}} r^n \left(\frac{{{huge}}}{{7}} + {wide}\right)",
        *(" + ".join(["F_{12}(x)"] * count) for count in range(5, 12)),
        *(rf"\frac{{1}}{{{wide[:length].rpartition(' + ')[0]}}}" for length in range(90, 220, 9)),
    ]
    assert overfull("\n".join(map(latex.display, formulas))) == []
    assert overfull(rf"\[ {wide} \]")


def value(formula):
    """Read fractions, powers and products side by side as a reader would."""
    text = re.sub(r"\\(allowbreak|nobreak|displaystyle|left|right) ?|[$ ]", "", formula)
    while "{" in text:
        text = re.sub(r"\^\{([^{}]*)\}", r"**(\1)", text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
    text = re.sub(r"(?<=[0-9x)])(?=[(x])", "*", text)
    return eval(re.sub(r"[0-9]+", r"F(\g<0>)", text), {"F": Fraction, "x": Fraction(3, 7)})


FORMS = [
    r"\frac{A}{B}",
    r"\frac{A}{B} x^{2}",
    r"x \frac{A}{B}",
    r"\left(\frac{A}{B}\right)^{2}",
    "(A)(B)",
    "A + B",
]


def random_formula(source, depth):
    if not depth:
        return source.choice(["x", "2x", "x^{3}", "12345678901234567890123"])
    parts = (random_formula(source, source.randrange(depth)) for _ in "AB")
    return re.sub("[AB]", lambda _: next(parts), source.choice(FORMS))


@pytest.mark.parametrize("room", [10, 40, 120])
def test_rewriting_keeps_the_value(room):
    source = Random(room)
    for formula in (random_formula(source, 4) for _ in range(100)):
        assert value(latex.inline(formula, room)) == value(formula)


@pytest.mark.parametrize("size", [3, 20])
def test_a_divided_triangle_keeps_every_number_in_its_place(size):
    rows = [[Av(HARE).count(n) * (k + 1) for k in range(n + 1)] for n in range(size + 1)]
    found = {}
    for table in latex.triangle(rows).split(r"\bigskip"):
        heading, *lines = (re.findall("[0-9]+", x) for x in table.splitlines() if r"\\" in x)
        for n, *cells in lines:
            found |= {(int(n), int(k)): int(c) for k, c in zip(heading, cells, strict=False)}
    assert found == {(n, k): cell for n, row in enumerate(rows) for k, cell in enumerate(row)}
