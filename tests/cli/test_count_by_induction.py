import json

import pytest
import sympy

from cayley_tilings import Av
from cayley_tilings.methods.findings import best_formula
from cayley_tilings.series.formulas.series_root import SeriesRoot
from tests import brute_force
from tests.reference import same

x = sympy.Symbol("x")


def test_the_record_holds_the_recurrence_and_the_exponential_function(cli):
    data = json.loads(cli("count", "111", "-n", 3, "--json").out)
    assert same(sympy.sympify(data["exponential_generating_function"]), 2 / (2 - 2 * x - x**2))
    assert data["generating_function"] is data["minimal_polynomial"] is None
    found, terms = data["induction"], brute_force.terms("111", 6)
    assert found["initial_terms"] == terms[: found["start"]] and found["start"] <= 3
    for n in range(found["start"], 7):
        weights = [sum(c * n**k for k, c in enumerate(p)) for p in found["polynomials"]]
        assert weights[0] and not sum(w * terms[n - lag] for lag, w in enumerate(weights))


def test_text_and_latex(cli, overfull):
    out = cli("count", "121", "-n", 3).out
    assert "\nrecurrence: a(n) = (n + 1)a(n-1) for n >= 2, after 1, 1\n" in out
    assert "proved by induction on that counter automaton" in out
    assert "--timeout" not in out and "asymptotics: a(n) ~ 1/2 * n! * n\n" in out
    out = cli("count", "111", "--latex").out
    assert r"E(x) = \frac{2}{2 - 2x - x^{2}}" in out and "Proved by induction" in out
    assert "$a_{0} = 1$, $a_{1} = 1$" in out and overfull(out) == []


@pytest.mark.usefixtures("without_grammars")
def test_a_failed_attempt_says_what_to_try(cli):
    status, out, _ = cli("count", "112,122", "-n", 3)
    assert status == 0 and "recurrence: this program proved none; no differential system" in out
    assert "a conjecture from the terms" in out and "induction" not in out
    assert "terms suggest no recurrence" in out and "--timeout" not in out
    status, out, _ = cli("count", "112,122", "-n", 3, "--timeout", 600)
    assert status == 0 and "201 terms suggest no recurrence" in out and "--timeout" not in out


def test_a_time_limit_gives_a_longer_attempt(cli, monkeypatch):
    monkeypatch.setattr("cayley_tilings.methods.by_induction.BRIEF", 1)
    assert "this program proved none" in cli("count", "112", "-n", 3).out
    assert "a(n) = (n + 1)a(n-1)" in cli("count", "112", "-n", 3, "--timeout", 600).out


def test_a_notebook_shows_a_recurrence_once_it_is_known():
    av = Av("112")
    assert "Recurrence" not in av._repr_html_()
    av.recurrence()
    assert "Recurrence: a(n) = (n + 1)a(n-1) for n &gt;= 2" in av._repr_html_()


def test_a_proved_function_is_no_guess():
    assert type(best_formula(Av("112")._counting()).exponential_function) is SeriesRoot
