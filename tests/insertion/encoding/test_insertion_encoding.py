import pytest
from hypothesis import given
from hypothesis import strategies as st

from cayley_tilings import Av, CayleyPerm, Configuration, InsertionEncoding, InvalidInputError
from tests import brute_force

VERTICAL, HORIZONTAL = BOTH = InsertionEncoding("vertical"), InsertionEncoding("horizontal")


def slots_by_definition(word, name):
    """The most slots: maximal runs of missing positions, or of missing values and repeats."""
    most = int(bool(word))
    for placed in range(1, len(word)):
        if name == "vertical":
            done = sorted(range(len(word)), key=word.__getitem__)[:placed]
            line = "".join("." if index in done else "s" for index in range(len(word)))
        else:
            line = "".join(
                (".s." if value in word[placed:] else ".") if value in word[:placed] else "s"
                for value in range(max(word) + 1)
            )
        most = max(most, len([run for run in line.split(".") if run]))
    return most


def test_the_papers_examples():
    assert " ".join(map(str, VERTICAL.encode("31232"))) == "m(1,1) l(2,1) r(2,0) f(1,1) f(1,0)"
    letters = "m(1,0) u(2,1) f(2,0) f(2,1) f(2,0) f(1,0)"
    assert " ".join(map(str, HORIZONTAL.encode("243441"))) == letters
    assert VERTICAL.decode(r"$m_{1,1}\ell_{2, 1}r_{2, 0}f_{1,1}f_{1,0}$") == (2, 0, 1, 2, 1)
    stages = ["◇", "◇1◇", "◇12◇", "◇12◇2", "312◇2", "31232"]
    assert VERTICAL.evolution("31232").configurations == tuple(map(VERTICAL.configuration, stages))


@pytest.mark.parametrize("encoding", BOTH, ids=str)
def test_decoding_inverts_encoding(encoding):
    for size in range(7):
        assert all(encoding.decode(encoding.encode(w)) == w for w in CayleyPerm.of_length(size))
    for seed, size in enumerate([*[7, 8, 12] * 100, 400, 400, 400]):
        word = CayleyPerm.random(size, seed=seed)
        assert encoding.decode(encoding.encode(word)) == word
    deep = CayleyPerm(range(20_000))
    assert encoding.decode(encoding.encode(deep)) == deep


@given(brute_force.words(1, 13), st.sampled_from(BOTH))
def test_evolutions(word, encoding):
    stages = encoding.evolution(word).configurations
    assert stages[-1] == Configuration(encoding.name, CayleyPerm(word), ())
    most = max(len(stage.slots) for stage in stages)
    assert most == encoding.most_slots(word) == slots_by_definition(word, encoding.name)
    assert [encoding.configuration(str(stage)) for stage in stages] == list(stages)


@pytest.mark.parametrize("encoding", BOTH, ids=str)
def test_the_derivations_of_the_first_slot_are_all_words_once(encoding):
    assert list(encoding.configuration().derivations(5)) == brute_force.members((), 5)


@given(brute_force.words(2, 5), st.sampled_from(BOTH), brute_force.bases(3, 4, 2), st.data())
def test_the_tilings_of_a_configuration_hold_its_derivations(word, encoding, basis, data):
    stage = data.draw(st.sampled_from(encoding.evolution(word).configurations))
    for size in range(len(stage.word), 6):
        derivations = list(stage.derivations(size))
        inside = [w for w in derivations if not any(brute_force.contains(w, p) for p in basis)]
        for name, expected in (("intermediate", derivations), ("simplified", inside)):
            tiling = stage.tiling(basis, name)
            assert sorted(g.patt for g in tiling.gridded_perms_of_length(size)) == expected
        rest = stage.tiling(basis, "factored").gridded_perms_of_length(size - len(stage.word))
        assert len(list(rest)) == len(inside)


def test_the_papers_intermediate_tiling():
    tiling = VERTICAL.configuration("2 ◇ 2 1 ◇").tiling(stage="intermediate")
    assert tiling.point_cells == {(0, 1), (2, 1), (3, 0)}
    assert tiling.point_rows == {0, 1}
    assert tiling.active_cells - tiling.point_cells == {(1, 2), (4, 1), (4, 2)}


@pytest.mark.parametrize(
    ("encoding", "letters", "cause"),
    [
        (VERTICAL, "f(1,0)", r"letter 1, f\(1,0\).*right of the current maximum"),
        (VERTICAL, "r(1,1) f(1,0)", r"letter 2, f\(1,0\)"),
        (VERTICAL, "l(1,1) f(2,1)", r"letter 2, f\(2,1\).*1 slot"),
        (VERTICAL, "f(1,1) f(1,1)", "letter 2.*no slots"),
        (VERTICAL, "m(1,1)", r"m\(1,1\), leaves 2 slots"),
        (VERTICAL, "u(1,1)", "vertical letters are"),
        (HORIZONTAL, "f(1,1) u(1,0)", "letter 2.*only f"),
        (HORIZONTAL, "f(0,0)", "numbered from 1"),
        (HORIZONTAL, "f(1,2)", "flag"),
        (HORIZONTAL, "x(1,0)", "kinds"),
        (HORIZONTAL, "f(1,1) f1", "cannot read letter 2"),
    ],
)
def test_an_invalid_word_names_its_letter(encoding, letters, cause):
    with pytest.raises(InvalidInputError, match=cause):
        encoding.decode(letters)


@pytest.mark.parametrize(
    ("encoding", "sizes"), [(VERTICAL, [4, 52, 1316]), (HORIZONTAL, [6, 54, 816])], ids=str
)
def test_slot_bounded_bases_match_brute_force(encoding, sizes):
    slots = {
        w: slots_by_definition(w, encoding.name)
        for n in range(8)
        for w in brute_force.members((), n)
    }
    for bound, size in enumerate(sizes, start=1):
        minimal = {
            word
            for word in slots
            if slots[word] > bound
            and all(
                slots[brute_force.standard(word[:i] + word[i + 1 :])] <= bound
                for i in range(len(word))
            )
        }
        assert set(encoding.slot_bounded_basis(bound)) == minimal
        assert len(minimal) == size
    for bound in (1, 2):
        assert Av(encoding.slot_bounded_basis(bound)).slot_bound(encoding.name) == bound
