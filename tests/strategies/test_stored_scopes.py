"""Pickled searchers load and reach their specifications.

Each sample holds the searchers that one release pickled, by basis, kind of search and stage. They
are never regenerated.
"""

import json
import lzma
import pickle
import subprocess
import sys

import pytest
from comb_spec_searcher.rule_db import RuleDBForest

from cayley_tilings import Av, CayleyPack, CayleyScope, InvalidInputError, NoAnswerError
from cayley_tilings.support.stored import VERSIONS
from tests import brute_force
from tests.reference import DATA

SAMPLES = {
    (release, *key): stored
    for release in ("0.1.0", "0.2.0")
    for key, stored in pickle.loads(
        lzma.decompress((DATA / "released" / f"scopes-{release}.pickle.xz").read_bytes())
    ).items()
}


def counts(scope):
    found = scope.auto_search()
    return [found.count_objects_of_size(n) for n in range(6)]


def stopped():
    pack = CayleyPack.point_placements(directions=["left"])
    scope = CayleyScope("112_213", pack, RuleDBForest())
    with pytest.raises(NoAnswerError):
        scope.auto_search(max_work=3)
    return scope


@pytest.mark.parametrize("key", SAMPLES, ids=" ".join)
def test_a_released_scope_reaches_its_specification(key):
    release, basis, _, stage = key
    scope = pickle.loads(SAMPLES[key])
    assert scope.has_specification() or (release, stage) != ("0.2.0", "finished")
    assert counts(scope) == brute_force.terms(basis, 5)
    assert pickle.loads(pickle.dumps(scope)).has_specification()


@pytest.mark.parametrize(
    ("read", "stored"),
    [
        ("pickle.loads(data).auto_search()", SAMPLES["0.1.0", "21", "vatter", "stopped"]),
        (
            "CayleySpecification.from_dict(json.loads(data))",
            (DATA / "stored" / "specification-1-vatter.json").read_bytes(),
        ),
    ],
    ids=["scope", "specification"],
)
def test_loading_in_a_fresh_process(read, stored):
    code = (
        "import json, pickle, sys; from cayley_tilings import CayleySpecification;"
        f"data = sys.stdin.buffer.read(); print({read}.count_objects_of_size(5))"
    )
    run = subprocess.run([sys.executable, "-c", code], input=stored, capture_output=True)
    assert json.loads(run.stdout or "null") == Av("21").count(5), run.stderr


def test_a_later_version_starts_the_search_again(monkeypatch):
    stored = pickle.dumps(stopped())
    assert pickle.loads(stored).work >= 3
    monkeypatch.setitem(VERSIONS, "scope", VERSIONS["scope"] + 1)
    scope = pickle.loads(stored)
    assert scope.work == 0 and isinstance(scope.ruledb, RuleDBForest)
    assert counts(scope) == brute_force.terms("112_213", 5)


def test_a_search_that_starts_again_keeps_its_options(monkeypatch):
    pack, database = CayleyPack.point_placements(), RuleDBForest(reverse=False)
    stored = pickle.dumps(CayleyScope("112_213", pack, database, expand_verified=True))
    monkeypatch.setitem(VERSIONS, "scope", VERSIONS["scope"] + 1)
    scope = pickle.loads(stored)
    assert scope.expand_verified and not scope.ruledb.reverse


def test_a_newer_version_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(VERSIONS, "scope", VERSIONS["scope"] + 1)
        stored = pickle.dumps(stopped())
    with pytest.raises(InvalidInputError, match="a newer release may read it"):
        pickle.loads(stored)
