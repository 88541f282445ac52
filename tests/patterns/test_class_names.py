import json
import pickle
from itertools import combinations, product

import permuta
import pytest

from cayley_tilings import Av, CayleyTiling, InvalidInputError
from cayley_tilings.patterns.relations import RELATIONS, basis_of_triple


@pytest.mark.parametrize(
    ("text", "basis", "family"),
    [
        ("352{bar 4}1", ["352bar41"], "cayley"),
        (r"3{\bar 5}241, 2341", ["3241@1:8", "2341"], "cayley"),
        (r"{\bar{1}}32 and {bar 2}21", ["bar132", "bar221"], "cayley"),
        ("110, 120, and 021", ["110", "120", "021"], "cayley"),
        ("Av(1-23 and <11>)", ["1-23", "<11>"], "cayley"),
        ("I_n(000, 021)", ["000", "021"], "inversion"),
        ("In(000,021)", ["000", "021"], "inversion"),
        (r"$\mathbf{I}_{n}\left(000,\,021\right)$", ["000", "021"], "inversion"),
        (r"I_n(\underline{00}0)", ["<00>0"], "inversion"),
        ("I_n()", [], "inversion"),
        ("(>,!=,>)", ["201", "210"], "inversion"),
        ("I_n(>, ≠, >)", ["201", "210"], "inversion"),
        (r"$\mathbf{I}_n({>},\,\neq,\,{>})$", ["201", "210"], "inversion"),
        ("(≥,\u2212,>)", ["100", "110", "201", "210"], "inversion"),
        ("(=,=,-)", ["000"], "inversion"),
        ("(<,<,>)", [], "inversion"),
        ("Av(1212) in matchings", ["1212"], "matching"),
        ("I_n(000) in inversion sequences", ["000"], "inversion"),
    ],
)
def test_published_spellings(text, basis, family):
    assert Av(text) == Av(text, family) == Av(basis, family)
    assert Av(str(Av(text))) == pickle.loads(pickle.dumps(Av(text))) == Av(basis, family)
    assert type(Av(text).family) is str


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("I_n(000)", "cayley"), "names the family inversion, but the family given is cayley"),
        (("(>,!=,>)", "ascent"), "names the family inversion, but the family given is ascent"),
        (("I_n(000) in matchings",), "names the family inversion"),
        (("123", ["321"]), "the second argument is the family"),
        (("12 in trees",), "'trees' is not a family"),
        (("I_7(000)",), "with the letter n"),
        (("I_n(000), 021",), "not of the form"),
        ((["I_n(000)"],), "only a whole class"),
        (("(>,>)",), "not a triple"),
        (("(>,=>,>)",), "'=>' in .* is not a relation"),
        (("123 and",), "letter"),
        (("and 123",), "letter"),
        (("123 or 321",), "letter"),
        (("21 {bar 1}32",), "one pattern or two"),
        (("{bar 3}{bar 1}542",), "several barred"),
        ((permuta.Av.from_string("231"), "rgf"), r"\.basis.* names the family cayley"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InvalidInputError, match=cause):
        Av(*arguments)


def test_the_family_is_not_dropped_where_it_cannot_be_used():
    for text in ("I_n(000)", "(>,!=,>)", "Av(1212) in matchings"):
        with pytest.raises(InvalidInputError):
            CayleyTiling.from_string(text)


def test_every_triple_against_its_definition():
    sequences = list(product(*(range(index + 1) for index in range(5))))
    python = {"=": "==", "-": "+ 1 + 0 *"}  # The second is true of any two entries.
    for triple in product(RELATIONS, repeat=3):
        r, s, t = (python.get(relation, relation) for relation in triple)
        holds = eval(f"lambda a, b, c: a {r} b and b {s} c and a {t} c")
        avoiders = [e for e in sequences if not any(holds(*part) for part in combinations(e, 3))]
        assert sorted(map(tuple, Av(f"({','.join(triple)})").of_length(5))) == avoiders
    assert len({basis_of_triple(*triple) for triple in product(RELATIONS, repeat=3)} - {()}) == 153


@pytest.mark.parametrize(
    "basis", [[permuta.Perm((1, 2, 0))], [permuta.VincularPatt(permuta.Perm((0, 1, 2)), [1])]]
)
def test_a_class_of_permuta_keeps_its_members(basis):
    theirs = permuta.Av(basis)
    assert sorted(map(tuple, Av(theirs).of_length(5))) == sorted(map(tuple, theirs.of_length(5)))
    assert Av(theirs.basis) == Av(basis)


@pytest.mark.parametrize(
    "command",
    [
        ("count", "-n", 5),
        ("check",),
        ("automaton", "--counters"),
        ("prove",),
        ("spec",),
        ("sample", "-n", 3, "--all"),
        ("guess", "-n", 12),
    ],
    ids=lambda command: command[0],
)
def test_every_command_takes_the_implied_family(cli, command):
    name, *flags = command
    expected = cli(name, "001", "--family", "inversion", *flags)
    assert cli(name, "I_n(001)", *flags) == cli(name, "(=,<,-)", *flags) == expected
    status, out, err = cli(name, "I_n(001)", "--family", "cayley", *flags)
    assert (status, out) == (2, "") and "names the family inversion" in err


@pytest.mark.parametrize("text", ["1@:1", "1@0:1,11", "1@:1 123"])
def test_a_mesh_of_size_1_is_not_taken_for_terms(cli, text):
    record = json.loads(cli("guess", text, "-n", 4, "--json").out)
    assert record["terms"] == [sum(1 for _ in Av(text).of_length(size)) for size in range(5)]
