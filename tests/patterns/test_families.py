"""Each family is one record, and the recipe for a new one works."""

import ast
from itertools import product

import pytest

from cayley_tilings import Av, InvalidInputError
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.family import FAMILIES, in_family
from tests import brute_force
from tests.exercise import exercise
from tests.patterns.toy_families import TOYS
from tests.test_project import source_files

SETUP = "from tests.patterns import toy_families; toy_families.install()"


@pytest.fixture
def toys(monkeypatch):
    for name, record in TOYS.items():
        monkeypatch.setitem(FAMILIES, name, record)


def listed(family, pattern, size):
    record = FAMILIES[family]
    words = product(*[range(index + 1) for index in range(size)])
    return [
        word
        for word in words
        if record.contains(word) and (record.skips_values or word == brute_force.standard(word))
        if not brute_force.contains(word, pattern)
    ]


def test_the_new_families_have_their_published_terms(toys):
    assert Av([], "weak").enumeration(7) == [1, 1, 2, 6, 23, 106, 567, 3440]  # OEIS A336070
    assert Av([], "crowded").enumeration(8) == [1, 0, 1, 1, 4, 11, 41, 162, 715]  # OEIS A000296


@pytest.mark.parametrize(("family", "pattern"), [("weak", (0, 2, 1)), ("crowded", (0, 1, 0, 1))])
def test_everything_works_on_a_new_family(toys, family, pattern):
    done = exercise([pattern], family, SETUP)
    assert done.answers["enumeration"][:7] == [len(listed(family, pattern, n)) for n in range(7)]
    assert sorted(Av([pattern], family).of_length(6)) == listed(family, pattern, 6)
    wanted = {"proof", "guess", "triangle", "random", "counter_automaton", "generating_function"}
    assert not wanted & done.refused and "specification" in done.refused
    assert not {"count", "prove", "guess", "survey", "report", "sample"} & done.failed
    assert FAMILIES[family].definition.split("*")[1] in " ".join(str(done.answers["proof"]).split())


@pytest.mark.parametrize("family", FAMILIES)
def test_each_record_holds_the_words_of_its_definition(family):
    for word in product(range(4), repeat=5):
        if FAMILIES[family].skips_values or word == brute_force.standard(word):
            assert in_family(word, family) == brute_force.in_family(word, family)


def test_an_unknown_name_has_no_default():
    with pytest.raises(KeyError):
        in_family((0, 0), "weak")
    with pytest.raises(InvalidInputError, match="family must be one of"):
        Av("123", "weak")


def compared_names(text):
    """The names of families and encodings with which some source compares anything."""
    for node in ast.walk(ast.parse(text)):
        for side in (node.left, *node.comparators) if isinstance(node, ast.Compare) else ():
            for part in side.elts if isinstance(side, ast.Tuple) else [side]:
                if isinstance(part, ast.Constant) and part.value in (*FAMILIES, *ENCODINGS):
                    yield part.value


def test_no_module_tests_the_name_of_a_family_or_an_encoding():
    assert list(compared_names("a == 'rgf' or b in ('x', 'positions')")) == ["rgf", "positions"]
    testing = {
        module
        for module, file in source_files().items()
        if any(compared_names(file.read_text(encoding="utf-8")))
    }
    # The checker shares nothing with us, and the order of ranks is fixed by the releases.
    assert {name for name in testing if not name.startswith("checker")} == {"methods.members"}
