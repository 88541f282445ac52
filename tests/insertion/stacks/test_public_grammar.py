import copy
import json
import pickle
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

import pytest
import sympy

from cayley_tilings import Av, Grammar, InsertionEncoding, InvalidInputError, NoAnswerError
from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.stacks import writing
from tests import brute_force

SAMPLE = Path(__file__).parents[2] / "data" / "stored" / "grammar-1.jsonl"
CLASSES = [
    ("11, 1342", "cayley", None),
    ("112, 2131", "cayley", None),
    ("11, 231", "cayley", "vertical"),
    ("231", "cayley", "vertical"),
    ("1221", "rgf", None),
    ("1212", "matching", None),
    ("231", "modified", "vertical"),
    ("011, 201", "inversion", None),
    ("1", "cayley", None),
]
x = sympy.Symbol("x")


@cache
def grammar_of(basis, family="cayley", encoding=None):
    return Av(basis, family).grammar(encoding)


def members(basis, size, family):
    if family != "inversion":
        return brute_force.members(basis, size, family)
    words = product(*(range(bound + 1) for bound in range(size)))
    return [w for w in words if not any(brute_force.contains(w, tuple(p)) for p in basis)]


def test_the_classes_have_each_kind_of_rule():
    grammars = [grammar_of(*case) for case in CLASSES]
    with_calls = [grammar for grammar in grammars if grammar._table.has_calls]
    assert {grammar.encoding for grammar in with_calls} == {"vertical", "horizontal", "positions"}
    assert any(writing.has_an_exit_with_counters(grammar._table) for grammar in with_calls)
    assert any(writing.has_waits(grammar._table) for grammar in with_calls)
    assert any(not grammar.counters for grammar in with_calls)


@pytest.mark.parametrize("case", CLASSES, ids=str)
def test_it_accepts_just_the_members(case):
    grammar, size = grammar_of(*case), 6 if case[1] != "cayley" else 5
    is_by_position = grammar.encoding == "positions"
    encode = positions.encode if is_by_position else InsertionEncoding(grammar.encoding).encode
    expected = set(members(grammar.basis, size, grammar.family))
    for word in members([], size, "inversion" if is_by_position else "cayley"):
        letters = encode(word)
        assert grammar.accepts(letters) == (word in expected), word
        if word in expected:
            assert not grammar.accepts(letters[:-1]) and not grammar.accepts(letters + letters[-1:])
    assert not grammar.accepts([])


def terms_from(equations, size):
    """By iterating the sympy equations from 0, with no counter above the size."""
    ring = sympy.ring("x", sympy.ZZ)[0]
    known = {}

    def value(term, at):
        if term.is_Integer or term == x:
            return ring(term)
        if isinstance(term, sympy.Piecewise):
            return next(value(part, at) for part, when in term.args if number(when, at))
        if isinstance(term, sympy.Sum):
            names, lows, highs = zip(*term.limits, strict=True)
            tops = [size if high == sympy.oo else number(high, at) for high in highs]
            ranges = (range(low, top + 1) for low, top in zip(lows, tops, strict=True))
            places = (at | dict(zip(names, some, strict=True)) for some in product(*ranges))
            return sum((value(term.function, place) for place in places), ring.zero)
        if isinstance(term, sympy.KroneckerDelta):
            return ring(int(number(term.args[0], at) == number(term.args[1], at)))
        if term.is_Pow:
            return value(term.base, at) ** int(term.exp)
        if term.is_Add or term.is_Mul:
            total = ring(int(term.is_Mul))
            for part in (value(argument, at) for argument in term.args):
                total = total * part if term.is_Mul else total + part
            return total
        counters = tuple(number(argument, at) for argument in term.args[1:])
        return known.setdefault((term.func, counters), ring.zero) if fits(counters) else ring.zero

    def fits(counters):
        return max(counters, default=0) <= size

    def number(term, at):
        return compiled(term, tuple(at))(*at.values())

    @cache
    def compiled(term, names):
        return sympy.lambdify(names, term, "math")

    by_name = {equation.lhs.func: equation for equation in equations}
    known[equations[0].lhs.func, ()], before = ring.zero, None
    while known != before:
        before = dict(known)
        for name, counters in reversed(before):
            left, right = by_name[name].args
            whole = value(right, dict(zip(left.args[1:], counters, strict=True)))
            known[name, counters] = ring({k: c for k, c in whole.items() if k[0] <= size})
    return [known[equations[0].lhs.func, ()].get((n,), 0) for n in range(size + 1)]


@pytest.mark.parametrize("case", [CLASSES[i] for i in (0, 2, 3, 4, 7, 8)], ids=str)
def test_the_equations_give_the_terms(case):
    size = 4 if case[1] == "inversion" else 5
    basis = brute_force.patterns(case[0].replace(", ", "_"))
    expected = [len(members(basis, n, case[1])) for n in range(size + 1)]
    assert terms_from(grammar_of(*case).equations(), size) == expected


def test_the_function_of_a_grammar_without_counters():
    catalan = (1 - sympy.sqrt(1 - 4 * x)) / (2 * x)
    assert sympy.simplify(grammar_of(*CLASSES[2]).generating_function() - catalan) == 0
    assert grammar_of(*CLASSES[-1]).generating_function() == 1


@pytest.mark.parametrize("case", [CLASSES[i] for i in (2, 5, 7, 8)], ids=str)
def test_it_is_shown_and_kept(case):
    grammar = grammar_of(*case)
    loaded = Grammar.from_dict(json.loads(json.dumps(grammar.to_jsonable())))
    for other in (loaded, pickle.loads(pickle.dumps(grammar))):
        assert (other, hash(other), str(other)) == (grammar, hash(grammar), str(grammar))
    assert grammar != grammar_of(*CLASSES[0])
    assert "<svg" in grammar._repr_html_() and grammar._title() in grammar._repr_html_()
    names = [grammar.name(state) for state in range(len(grammar))]
    assert str(grammar).count(", with runs") == len(list(filter(None, names)))


def stored():
    return list(map(json.loads, SAMPLE.read_text().splitlines()))


def test_the_stored_samples_load():
    for data in stored():
        assert Grammar.from_dict(data).to_jsonable() == data


def test_any_damage_is_refused():
    whole, source = stored()[1], Random(0)
    for _ in range(60):
        holder = data = copy.deepcopy(whole)
        while True:
            key = source.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            key = "states" if holder is data and source.random() < 0.7 else key
            if not isinstance(holder[key], dict | list) or not holder[key] or source.random() < 0.2:
                break
            holder = holder[key]
        holder[key] = source.choice([-3, "?", [[None]], {"a": 1.5}])
        with pytest.raises(InvalidInputError, match="stored"):
            Grammar.from_dict(data)
    for change, reason in [
        ({"basis": [*whole["basis"], "123456"]}, "not the grammar of its basis"),
        ({"basis": [*whole["basis"], "1234567"]}, "size at most 6"),
        ({"states": whole["states"][:-1]}, "not the grammar of its basis"),
        ({"encoding": "alphabet"}, "slots that must be filled"),
        ({"version": 2}, "newer release"),
    ]:
        with pytest.raises(InvalidInputError, match=reason):
            Grammar.from_dict(whole | change)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["1-23"], "classical patterns"),
        (["1234567"], "size at most 6"),
        (["021", "--family", "ascent"], "slots that must be filled"),
        (["231", "--encoding", "alphabet"], "slots that must be filled"),
    ],
)
def test_refusals_give_the_reason(cli, arguments, reason):
    for command in (["grammar"], ["prove", "--method", "grammar"]):
        status, out, err = cli(*command, *arguments)
        assert (status, out) == (3, "") and "there is no grammar" in err and reason in err


def test_a_failed_search_says_so(monkeypatch):
    monkeypatch.setattr("cayley_tilings.methods.by_stacks.ByStacks.work_for_proof", lambda *_: 1)
    with pytest.raises(NoAnswerError, match=r"no grammar was found for Av\(1324\)"):
        Av("1324").grammar()


def test_an_encoding_is_kept_even_if_it_is_the_only_regular_one():
    for basis in ("123, 132", "11, 123, 132", "112, 121, 123", "12"):
        for encoding in Av(basis).regular_encodings():
            assert Av(basis).grammar(encoding).encoding == encoding


def test_the_command(cli):
    grammar, own = grammar_of(*CLASSES[2]), ["grammar", "11,231", "--encoding", "vertical"]
    assert grammar._rules(latex=False) in cli(*own).out
    assert Grammar.from_dict(json.loads(cli(*own, "--json").out)) == grammar
    assert cli(*own, "--accepts", "f(1,1)").out.startswith("accepted")
    assert cli(*own, "--accepts", "l(1,1)").out.startswith("rejected")
    assert cli(*own, "--accepts", "l(1,").status == cli(*own, "--state", "?").status == 2
    for options in (
        ["--latex"],
        ["--svg"],
        ["--tikz"],
        ["--state", grammar.name(len(grammar) - 1)],
    ):
        status, out, _ = cli(*own, *options)
        assert status == 0 and out and ("grammar is that of" in out) == bool(grammar._note())
