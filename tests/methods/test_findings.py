"""The library, `count` and the article agree on what is proved, and say truly why no more is."""

import json
import pickle
import shlex
from functools import partial

import pytest

from cayley_tilings import Av, NoAnswerError, guess
from cayley_tilings.methods import by_induction
from cayley_tilings.methods.method import BRIEF_SEARCH


def on_one_line(thing):
    return " ".join(str(thing).split())


def hinted(out):
    """The arguments of the command to which `count` refers for the proof."""
    (line,) = (line for line in out.splitlines() if line.startswith("proof for all sizes"))
    return shlex.split(line.partition("cayley-tilings ")[2])


@pytest.mark.parametrize(
    ("basis", "family", "kind"),
    [
        ("123,132", "cayley", "automaton"),
        ("123", "cayley", "counter automaton"),
        ("112", "cayley", "counter automaton"),
        ("132", "cayley", "counter automaton"),
        ("132,1212", "cayley", "specification"),
        ("021", "inversion", "counter automaton"),
    ],
)
@pytest.mark.usefixtures("without_grammars")
def test_all_three_agree_and_the_results_pickle(basis, family, kind, cli):
    av = Av(basis, family)
    record = json.loads(cli("count", basis, "--family", family, "--json").out)
    proof, recurrence = av.proof(), av.recurrence()
    assert record["proof"] == kind and repr(proof).endswith(f"by its {kind}>")
    assert ("The proof is by induction on n" in on_one_line(proof)) == bool(record["induction"])
    assert on_one_line(recurrence) in on_one_line(proof)

    stored = pickle.dumps(proof)
    assert b"methods" not in stored
    copy = pickle.loads(stored)
    assert (repr(copy), str(copy), copy.to_latex()) == (repr(proof), str(proof), proof.to_latex())
    assert copy._repr_html_() == proof._repr_html_()
    if basis in ("123,132", "123", "112"):
        assert copy.certificate() == proof.certificate()
    conjecture = av.guess(20)
    assert str(pickle.loads(pickle.dumps(conjecture))) == str(conjecture)
    assert pickle.loads(pickle.dumps(av)).recurrence() == pickle.loads(pickle.dumps(recurrence))


def test_the_hinted_command_prints_the_induction(cli, monkeypatch):
    arguments = hinted(cli("count", "112").out)
    assert arguments == ["prove", "112"] and "by induction on n" in on_one_line(cli(*arguments).out)
    monkeypatch.setattr(by_induction, "BRIEF", 1)
    assert "by induction on n" not in on_one_line(cli("prove", "112").out)
    arguments = hinted(cli("count", "112", "--timeout", 100).out)
    assert "by induction on n" in on_one_line(cli(*arguments).out)


@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_the_hinted_automaton_is_the_one_that_was_used(encoding, cli):
    out = cli("count", "121,213", "--encoding", encoding).out
    stored = json.loads(cli(*hinted(out), "--json").out)
    assert stored["encoding"] == encoding and f"states: {len(stored['states'])}," in out


def test_inclusion_and_exclusion_is_named_as_the_obstacle():
    av = Av("<11>, 123")
    in_the_alphabet = partial(av.generating_function, encoding="alphabet")
    for question in (in_the_alphabet, av.counter_automaton("alphabet").generating_function):
        with pytest.raises(NoAnswerError, match="inclusion and exclusion") as refusal:
            question()
        assert "2 counters" not in str(refusal.value)


def test_no_longer_attempt_is_advised_against_the_terms(cli):
    assert "--timeout" not in cli("count", "Av()", "-n", 3).out


def test_a_longer_attempt_is_advised_where_it_succeeds(cli, monkeypatch):
    monkeypatch.setattr(by_induction, "BRIEF", 1)
    out = cli("count", "112", "-n", 3).out
    assert "add --timeout 600" in out and "its terms suggest a formula" in out


def test_terms_that_fit_an_algebraic_function_are_not_said_to_fit_nothing():
    counting = Av("120, 201", "ascent")._counting()
    proof = counting.prove(BRIEF_SEARCH)
    fitted = guess(list(proof.affordable_terms(100, 100)))
    assert fitted.generating_function and not fitted.recurrence
    assert counting.may_gain_from_more_work()
    assert "its terms suggest a formula" in counting.induction.failure(proof)
