"""What the terminal and the pictures say of an automaton."""

import re
from functools import cache
from itertools import product

import pytest

from cayley_tilings import Av
from cayley_tilings.drawing.shapes import Mark
from tests import brute_force, printed
from tests.reference import HARE

ALPHABETS = {
    ("13-2", "cayley"): ((0, 2, 1), [(1, row) for row in range(7)]),
    ("2-13", "rgf"): ((1, 0, 2), [(2, row) for row in range(7)]),
    ("201", "ascent"): ((2, 0, 1), []),
    ("21@2:4", "inversion"): ((1, 0), [(2, 4)]),
}


@cache
def automaton_of(basis, family):
    is_alphabet = (basis, family) in ALPHABETS
    return Av(basis, family).counter_automaton("alphabet" if is_alphabet else None)


@pytest.mark.parametrize(
    ("basis", "family"),
    [("123", "cayley"), ("111", "cayley"), ("112", "cayley"), ("1221", "rgf"), *ALPHABETS],
)
def test_the_printed_equations_hold(basis, family):
    automaton = automaton_of(basis, family)
    text = re.split(r"\n(?! )", automaton._equations(latex=False))
    latex = re.findall(r"(?s)(?:\\\[|\$\\displaystyle)(.*?)(?:\\\]|\$)", automaton._equations(True))
    for equations in (text, latex):
        assert len(equations) == len(automaton) + (automaton.accepting is None)
        assert printed.faults(automaton, equations) == []
    assert printed.faults(automaton, [text[0].replace("+", "-", 1)])


@pytest.mark.parametrize(("basis", "family"), ALPHABETS)
def test_the_printed_moves_of_an_alphabet_spell_the_members(basis, family):
    pattern, moves = ALPHABETS[basis, family], automaton_of(basis, family).grammar()
    if family == "cayley":
        words = product(range(5), repeat=4)
        wanted = [word for word in words if not brute_force.mesh_occurrences(word, *pattern)]
        assert printed.spelt(moves, 4, values=5)[4] == wanted
    else:
        assert printed.spelt(moves, 6)[6] == sorted(brute_force.mesh_members([pattern], 6, family))


def test_a_picture_marks_where_a_word_may_end():
    automaton = automaton_of("21@2:4", "inversion")
    marks = [shape for shape in automaton._picture().shapes if isinstance(shape, Mark)]
    assert len(automaton.final_states) == 2 and len(marks) == len(automaton) + 2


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
