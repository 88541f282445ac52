import random
from contextlib import suppress

import pytest

from cayley_tilings import Av, InvalidInputError, NoAnswerError, TimeLimitError
from cayley_tilings.learning.learn import learn_basis
from cayley_tilings.learning.traces import occurrences, traces_at
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.words import contains, occupied_cells
from tests import brute_force
from tests.patterns.test_mesh import random_mesh


def hare(word):
    """One pass through a stack on which an entry may rest on its equal."""
    stack, output = [], []
    for value in word:
        while stack and stack[-1] < value:
            output.append(stack.pop())
        stack.append(value)
    return output + stack[::-1]


def avoiders(basis, size, family="cayley"):
    words = (word for n in range(size + 1) for word in brute_force.members("", n, family))
    return [word for word in words if not any(contains(word, pattern) for pattern in basis)]


def test_hare_stacks():
    assert learn_basis(lambda word: hare(word) == sorted(word), 4).basis == as_basis("231")
    found = learn_basis(lambda word: hare(hare(word)) == sorted(word), 5)
    assert found.basis == as_basis(["2341", MeshPattern((2, 1, 3, 0), [(1, 7), (1, 8)])])
    assert Av(found).basis == found.basis and found.sizes == range(1, 6)
    sizes = list(map(len, avoiders(found, 7)))
    assert list(map(sizes.count, range(8))) == [1, 1, 3, 13, 73, 483, 3547, 27939]


@pytest.mark.parametrize(
    ("text", "family", "size"),
    [
        ("11, 2341, 3bar5241", "cayley", 5),
        ("11, 23-1@v12", "cayley", 5),
        ("1-32, 2-13", "cayley", 5),
        ("<123>", "cayley", 5),
        ("1", "cayley", 2),
        ("212", "matching", 8),
        ("2-13", "rgf", 6),
        ("2321", "modified", 6),
    ],
)
def test_a_known_basis_comes_back(text, family, size):
    basis = as_basis(text)
    assert learn_basis(lambda word: word.avoids(*basis), size, family=family).basis == basis


def test_random_meshes_are_described_without_a_spare_pattern():
    source = random.Random(1)
    for family in ["cayley", "rgf", "modified"] * 6:
        basis = as_basis([MeshPattern(*random_mesh(source)) for _ in range(2)])
        examples = avoiders(basis, 4, family)
        found = learn_basis(examples.__contains__, 4, family=family)
        assert avoiders(found, 4, family) == examples
        assert max(map(len, found), default=0) <= 3
        for spare in found:
            assert avoiders(set(found) - {spare}, 4, family) != examples


def test_a_refusal_names_a_word_that_nothing_short_excludes():
    with pytest.raises(NoAnswerError, match="size at most 2 describes the examples: 111 is not"):
        learn_basis(lambda word: len(word) != 3, 3)
    found = learn_basis(lambda word: word != (0, 0, 0), 4)
    assert set(avoiders([], 4)) - set(avoiders(found, 4)) == {(0, 0, 0)}


def test_whatever_is_returned_for_arbitrary_examples_describes_them():
    source, described = random.Random(2), 0
    for share in [0.3, 0.6, 0.9] * 4:
        examples = [word for word in avoiders([], 4) if not word or source.random() < share]
        for longest in (3, 4):
            with suppress(NoAnswerError):
                found = learn_basis(examples.__contains__, 4, pattern_size=longest)
                assert avoiders(found, 4) == examples
                described += 1
    assert 12 <= described < 24


def test_lists_in_any_order_and_base():
    words = avoiders(as_basis("1-23"), 5)
    found = learn_basis(words)
    assert (found.basis, found.examples + found.non_examples) == (as_basis("1-23"), 633)
    assert learn_basis(map(write_word, reversed(words))) == found == learn_basis(Av("1-23"), 5)
    assert learn_basis(words, 4).sizes == range(1, 5)
    longest = learn_basis(brute_force.members("231", 5))
    assert longest.basis == as_basis("231") and "checked on size 5;" in str(longest)


def test_the_family_is_never_changed_in_silence():
    found = learn_basis(Av("021", "inversion"), 5)
    assert Av(found) == Av(found, found.family) == Av("021", "inversion")
    with pytest.raises(InvalidInputError, match="names the family inversion"):
        Av(found, "cayley")
    with pytest.raises(InvalidInputError, match=r"example 4: \[1, 0\] is not one of the ascent"):
        learn_basis(["0", "00", "01", "10"], family="ascent")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("1, 12",), "a list of words or a function"),
        (([],), "no examples"),
        ((["1", "13"],), r"example 2: \[1, 3\] skips a value"),
        ((["23"],), "neither a 0 nor a 1"),
        ((["1", "01"],), "all start at 0 or all at 1"),
        ((["1-23"],), "not a word"),
        ((["123"], 2), "the shortest example has size 3"),
        ((bool,), "give the size"),
        ((bool, 0), "at least 1"),
        ((bool, 9), "a size of at most 8"),
        ((sorted, 3), "must return True or False"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InvalidInputError, match=cause):
        learn_basis(*arguments)


def test_the_time_limit():
    with pytest.raises(TimeLimitError):
        learn_basis(bool, 8, timeout=0.05)


def test_traces_are_the_occupied_cells():
    for host in brute_force.members("", 5) + brute_force.members("", 5, "inversion"):
        for size in range(1, 6):
            for word, indices in occurrences(host, size):
                height = 2 * max(word) + 3
                bits = {column * height + row for column, row in occupied_cells(host, indices)}
                assert traces_at(word, indices, [host]) == [sum(1 << bit for bit in bits)]


def test_a_barred_pattern_comes_back_from_one_size():
    basis = as_basis("3bar5241, 2341")
    assert learn_basis([word for word in avoiders(basis, 6) if len(word) == 6]).basis == basis
