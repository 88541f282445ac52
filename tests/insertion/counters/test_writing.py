"""What the terminal and the pictures say of an automaton."""

import re

import pytest

from cayley_tilings import Av
from cayley_tilings.drawing.shapes import Mark
from tests import printed
from tests.reference import HARE


@pytest.mark.parametrize(
    ("basis", "family"), [("123", "cayley"), ("111", "cayley"), ("112", "cayley"), ("1221", "rgf")]
)
def test_the_printed_equations_hold(basis, family):
    automaton = Av(basis, family).counter_automaton()
    text = re.split(r"\n(?! )", automaton._equations(latex=False))
    latex = re.findall(r"(?s)(?:\\\[|\$\\displaystyle)(.*?)(?:\\\]|\$)", automaton._equations(True))
    for equations in (text, latex):
        assert len(equations) == len(automaton)
        assert printed.faults(automaton, equations) == []
    assert printed.faults(automaton, [text[0].replace("+", "-", 1)])


def test_the_terminal_explains_itself(cli):
    out = cli("automaton", 111, "--counters").out
    assert "Subs" not in out and "B_v(x, u, u)" in out and max(map(len, out.splitlines())) <= 100
    assert "x^n u^(a-1) v^(b-1) in B(x, u, v) is the number of words" in " ".join(out.split())
    assert r"\partial_{v}B(x, u, u)" in cli("automaton", 111, "--counters", "--latex").out
    rows = re.findall(r"(?m)^(.*)->", cli("automaton", 123, "--counters").out)
    assert len(rows) == 12 and all(row.strip() for row in rows)
    assert "the ways to finish" in cli("automaton", HARE).out


def test_labels_are_legible_or_give_way_to_a_table():
    hare, wide = Av(HARE).automaton("vertical"), Av("112").counter_automaton()
    for automaton in (hare, wide, Av("111").counter_automaton()):
        for picture in automaton.to_tikz().split(r"\bigskip"):
            whole = re.search(r"scale=([\d.]+), transform shape", picture)
            sizes = [10 * float(size) for size in re.findall(r"\\node.*scale=([\d.]+)", picture)]
            assert min(sizes) * (float(whole[1]) if whole else 1) >= 7
    assert "circle" in hare.to_tikz() and "circle" not in wide.to_tikz()
    assert any(isinstance(shape, Mark) for shape in wide._picture().shapes)  # A screen has room.
