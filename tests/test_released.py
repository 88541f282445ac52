"""Programs written against a release keep working.

data/released holds the names, parameters and flags of each release, as `interface()` saw them then,
and objects that it pickled. They are never regenerated: a new release adds new ones.
"""

import argparse
import inspect
import json
import lzma
import pickle
import subprocess
import sys

import pytest

import cayley_tilings
from cayley_tilings import Av, CounterAutomaton, InsertionEncoding, strategies
from cayley_tilings.cli.parser import build_parser
from tests.reference import DATA, HARE
from tests.released_objects import OBJECTS, SINCE_0_4_0

RELEASED = DATA / "released"
_DUNDERS = ("__call__", "__contains__", "__getitem__", "__iter__", "__len__")


def parameters(function):
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in signature.parameters.values()
    ]


def public_things():
    things = {name: getattr(cayley_tilings, name) for name in cayley_tilings.__all__}
    things |= {f"strategies.{name}": getattr(strategies, name) for name in strategies.__all__}
    return things | {
        "a recurrence": type(Av(HARE).recurrence()),
        "a recurrence with polynomial coefficients": type(Av("123").recurrence()),
        "a closed form": type(Av("123_132").closed_form()),
        "an evolution": type(InsertionEncoding("vertical").evolution("1")),
        "a picture": type(Av("21").heatmap(2, 1)),
    }


def interface():
    names = {}
    for name, thing in public_things().items():
        own = [k for k in getattr(thing, "__mro__", ()) if k.__module__.startswith("cayley_")]
        names[name] = parameters(thing)
        for base in getattr(thing, "__mro__", ())[1:] if issubclass_of_error(thing) else ():
            names[f"{name} is a {base.__name__}"] = None
        for member in {m for kind in own for m in (*vars(kind), *vars(kind).get("_fields", ()))}:
            if not member.startswith("_") or member in _DUNDERS:
                names[f"{name}.{member}"] = parameters(getattr(thing, member))
    return {"names": dict(sorted(names.items())), "flags": flags()}


def issubclass_of_error(thing):
    return isinstance(thing, type) and issubclass(thing, Exception)


def flags():
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        f"{command} {name}": {
            "takes a value": action.nargs != 0,
            "required": action.required,
            "default": action.default,
            "choices": list(action.choices or ()),
        }
        for command, parser in commands.choices.items()
        for action in parser._actions
        for name in action.option_strings or [action.metavar]
    }


def accepts_the_old_calls(old, new):
    positional = [p for p in old if p[1].startswith("POSITIONAL")]
    added = [p for p in new if p[0] not in [q[0] for q in old] and not p[1].startswith("VAR")]
    by_name = {p[0]: p for p in new}
    return (
        [p[:2] for p in new[: len(positional)]] == [p[:2] for p in positional]
        and all(name in by_name and was in (None, by_name[name][2]) for name, _, was in old)
        and all(default is not None for _, _, default in added)
    )


@pytest.mark.parametrize("file", sorted(RELEASED.glob("interface-*.json")), ids=lambda f: f.stem)
def test_released_names_parameters_and_flags_stay(file):
    then, now = json.loads(file.read_text()), interface()
    for name, old in then["names"].items():
        assert name in now["names"]
        assert old is None or accepts_the_old_calls(old, now["names"][name]), name
    for name, old in then["flags"].items():
        new = now["flags"][name]
        assert (new["takes a value"], new["default"]) == (old["takes a value"], old["default"]), (
            name
        )
        assert new["required"] <= old["required"] and set(old["choices"]) <= set(new["choices"])


@pytest.mark.parametrize(
    "new",
    [
        lambda n, *, seed=None: 0,
        lambda size: 0,
        lambda size, *, seed=1: 0,
        lambda size, k, seed=None: 0,
    ],
)
def test_a_broken_signature_is_noticed(new):
    old = parameters(lambda size, *, seed=None: 0)
    assert accepts_the_old_calls(old, parameters(lambda size, k=1, *, seed=None: 0))
    assert not accepts_the_old_calls(old, parameters(new))


def test_released_pickles_open():
    av, automaton, specification, recurrence, root = pickle.loads(
        (RELEASED / "objects-0.1.0.pickle").read_bytes()
    )
    assert av == Av(HARE) and automaton == av.automaton("vertical")
    assert specification.count_objects_of_size(8) == Av("21").count(8)
    assert recurrence == av.recurrence()
    assert root == Av("111_112_213").generating_function()


def contents(thing):
    """What must be equal in a loaded object and a new one. Some have no equality of their own."""
    if isinstance(thing, cayley_tilings.SurveyResults):
        return list(thing), thing.settings, thing.to_csv()
    if isinstance(thing, cayley_tilings.Conjecture):
        return str(thing)
    return repr(thing) if isinstance(thing, list) else (thing, repr(thing))


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0", "0.4.0"])
@pytest.mark.parametrize("name", OBJECTS)
def test_every_kind_of_released_object_opens(name, release):
    pickles = pickle.loads((RELEASED / f"objects-{release}.pickle").read_bytes())
    assert contents(pickle.loads(pickles[name])) == contents(OBJECTS[name]())


@pytest.mark.parametrize("name", SINCE_0_4_0)
def test_the_objects_that_came_with_alphabets_and_meshes_open(name):
    pickles = pickle.loads((RELEASED / "objects-0.4.0.pickle").read_bytes())
    assert contents(pickle.loads(pickles[name])) == contents(SINCE_0_4_0[name]())


def test_released_proofs_open():
    pickles = pickle.loads(lzma.decompress((RELEASED / "proofs-0.4.0.pickle.xz").read_bytes()))
    assert len(pickles) == 7
    for (basis, family), pickled in pickles.items():
        proof, av = pickle.loads(pickled), Av(basis, family)
        assert repr(proof) == repr(av.proof())
        assert "Theorem." in str(proof) and r"\end{document}" in proof.to_latex()
        if family == "cayley":
            assert proof.certificate() == av.proof().certificate()


def test_released_counter_automata_load():
    lines = (RELEASED / "counter-automata-0.4.0.jsonl").read_text().splitlines()
    assert len(lines) == 18
    for data in map(json.loads, lines):
        assert CounterAutomaton.from_dict(data).to_jsonable() == data


def test_released_pickles_open_before_the_package_is_imported():
    code = "import pickle, sys; print(pickle.loads(pickle.load(sys.stdin.buffer)['letters'])[0])"
    sample = (RELEASED / "objects-0.2.0.pickle").read_bytes()
    run = subprocess.run([sys.executable, "-c", code], input=sample, capture_output=True)
    assert run.stdout.decode().strip() == "m(1,1)", run.stderr


@pytest.mark.parametrize("file", sorted(RELEASED.glob("ranks-*.json")), ids=lambda f: f.stem)
def test_released_ranks_stay(file):
    for basis, family, size, rank, word in json.loads(file.read_text()):
        av = Av(basis, family)
        assert list(av.unrank(size, rank)) == word and av.rank(word) == rank
