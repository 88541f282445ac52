"""`Av.compare` and the command `compare`."""

import json
import pickle
from collections import Counter, defaultdict
from itertools import islice

import pytest

from cayley_tilings import Av, InvalidInputError, NoAnswerError
from cayley_tilings.errors import MemoryLimitError, TimeLimitError
from cayley_tilings.insertion.counters.bisimulation import blocks_of
from cayley_tilings.methods import reasons
from cayley_tilings.methods.comparing import Comparing
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.equality import counter_automata
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.support.budget import seconds_left
from tests import brute_force

EQUAL = [
    (Av("132"), Av("132"), len, "same class"),
    (Av("1234"), Av("1432"), None, "theorem"),
    (Av("123"), Av("132"), "values", "theorem"),
    (Av("<11>, 132"), Av("<11>, 213"), ["ascents", "values"], "theorem"),
    (Av("1212", "rgf"), Av("11, 123"), None, "generating function"),
    (Av("1212", "rgf"), Av("1221", "rgf"), "values", "multivariate generating function"),
    (Av("112, 1234"), Av("112, 2134"), "values", "counter automata"),
    (Av("011", "inversion"), Av([], "rgf"), None, "counter automata"),
    (Av("010, 101", "inversion"), Av([], "rgf"), None, "exponential generating function"),
]


@pytest.mark.parametrize(("one", "other", "by", "kind"), EQUAL, ids=lambda one: str(one)[:20])
def test_equal_classes_get_a_reason_and_an_article(one, other, by, kind):
    found = one.compare(other, by)
    assert (found.verdict, found.to_jsonable()["proof"]) == ("equal", kind)
    assert found.size is found.counts is None and found.reason in str(found)
    if by is None:
        assert one.enumeration(8) == other.enumeration(8)
    else:
        assert one.distribution(by, 5) == other.distribution(by, 5)
    article = " ".join(str(found.proof()).split())
    assert "For every n, there are as many" in article
    assert (
        ("Mansour" in article) == ("Mansour" in found.reason) == ("Mansour" in str(found.theorems))
    )


def test_recurrences_are_compared_with_each_other_and_with_functions():
    pair = [Counting(as_basis(basis), "cayley") for basis in ("112", "121")]
    assert reasons.by_proofs(pair, (), 1).kind == "recurrence"
    mine, theirs = reasons.by_proofs([pair[0], Counting(as_basis("123"), "cayley")], (), 1)
    assert list(islice(zip(mine, theirs, strict=True), 3, 5)) == [(12, 12), (60, 56)]


@pytest.mark.parametrize("by", [None, "ascents"])
@pytest.mark.parametrize("flat", ["", "<11>,"])
def test_formulas_find_a_difference_beyond_the_sizes_that_are_counted(by, flat):
    one, other = Av(f"{flat}21"), Av(f"{flat}21, 123456")
    found = one.compare(other, by, length=2)
    assert (found.verdict, found.size) == ("different", 6)
    assert found.counts == tuple(
        av.distribution(by, 6) if by else av.count(6) for av in (one, other)
    )


def test_the_first_difference_is_that_of_the_definitions():
    found = Av("112, 212").compare(Av("112, 211"))
    mine, theirs = (brute_force.terms(basis, 5) for basis in ("112_212", "112_211"))
    assert mine[:5] == theirs[:5] and (found.size, found.counts) == (5, (mine[5], theirs[5]))
    found = Av("123").compare(Av("132"), by=lambda word: word[0] - word[-1])
    counts = (Counter(w[0] - w[-1] for w in brute_force.members(b, 3)) for b in ("123", "132"))
    assert (found.verdict, found.size, found.counts) == ("different", 3, tuple(counts))
    with pytest.raises(NoAnswerError, match="no equality to prove"):
        found.proof()


def test_agreement_proves_nothing():
    found = Av("123").compare(Av("132"), by=lambda word: len(set(word)), length=5)
    assert (found.verdict, found.size, found.reason) == ("undecided", 5, None)
    work = Comparing(*(Counting(as_basis(b), "inversion") for b in ("101", "110")), None, 11, 0)
    work.run()
    assert (work.size, work.counts, work.reason) == (11, None, None)


def test_no_verdict_passes_for_true():
    for other in ("21", "123"):
        with pytest.raises(TypeError, match="verdict"):
            bool(Av("12").compare(Av(other)))


@pytest.mark.parametrize(("length", "share"), [(None, 0.9), (4, 0.9), (13, 0.5)])
def test_a_search_leaves_time_for_the_sizes_that_are_asked_for(length, share, monkeypatch):
    given = []
    monkeypatch.setattr(reasons, "by_proofs", lambda *_: given.append(seconds_left()))
    Av("21").compare(Av("001", "inversion"), length=length, timeout=10**6)
    assert given[0] == pytest.approx(share * 10**6, rel=0.01)


@pytest.mark.parametrize("limit", [TimeLimitError, MemoryLimitError])
def test_a_limit_says_how_far_the_classes_agree(limit):
    def statistic(word):
        if len(word) == 4:
            raise limit("the limit was reached")
        return 0

    with pytest.raises(limit, match=r"reached; the classes agree up to size 3$"):
        Av("12").compare(Av("21"), statistic)


def test_automata_with_one_shape_have_one_triangle():
    shapes = defaultdict(list)
    for basis in ("112, 123", "112, 213", "112", "121"):
        counting = Counting(as_basis(basis), "cayley")
        triangle = list(counting.triangle_rows(7))
        for by_values in (False, True):
            counts = triangle if by_values else list(map(sum, triangle))
            for _, blocks in counter_automata(counting, by_values):
                shapes[blocks.shape].append((basis, counts))
    assert all(counts == alike[0][1] for alike in shapes.values() for _, counts in alike)
    assert any(len({basis for basis, _ in alike}) > 1 for alike in shapes.values())


def test_every_move_is_part_of_the_shape():
    table = Av("112").counter_automaton()._table
    for state, moves in enumerate(table.moves):
        for index in range(len(moves)):
            fewer = list(table.moves)
            fewer[state] = moves[:index] + moves[index + 1 :]
            assert blocks_of(table._replace(moves=tuple(fewer))).shape != blocks_of(table).shape


def test_a_comparison_pickles_and_its_article_compiles(overfull):
    found = Av("011", "inversion").compare(Av([], "rgf"))
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found and str(copy.proof()) == str(found.proof())
    proofs = found.proof(), Av("<11>, 132").compare(Av("<11>, 123"), "values").proof()
    assert not overfull("\n".join(proof.to_latex(fragment=True) for proof in proofs))


def test_the_command(cli):
    def verdict(*arguments):
        return json.loads(cli("compare", *arguments, "--json").out)

    found = verdict("123", "132", "--by", "ascents", "--by", "values")
    assert (found["verdict"], found["size"]) == ("different", 3)
    assert found["counts"][0][0] == [0, 1, 1] and found["statistics"] == ["ascents", "values"]
    for arguments, families in [
        (["1212", "1221", "--family", "rgf"], ["rgf", "rgf"]),
        (["1212", "11,123", "--family", "rgf", "--other-family", "cayley"], ["rgf", "cayley"]),
        (["Av()", "I_n(011)", "--family", "rgf"], ["rgf", "inversion"]),
        (["I_n(001)", "12"], ["inversion", "cayley"]),
    ]:
        found = verdict(*arguments)
        assert [one["family"] for one in found["classes"]] == families
        assert found["verdict"] == "equal"
    assert cli("compare", "12", "21", "--latex").out.startswith("% An article")
    article = cli("compare", "I_n(001)", "12", "--proof").out
    assert "prove 001 --family inversion --equals 12 --other-family cayley" in " ".join(
        article.split()
    )
    assert cli("prove", "I_n(001)", "--equals", "12").out == article
    assert cli("prove", "12", "--by", "values").status == 2
    assert cli("compare", "12", "123", "--proof").status == 3
    for bad in (["12", ""], ["12", "13"], ["12", "21", "--by", "x"], ["12", "21", "-n", -1]):
        assert cli("compare", *bad).status == 2
    with pytest.raises(InvalidInputError, match="is not an Av"):
        Av("12").compare("21")
