import pickle
import random
from itertools import combinations, permutations, product

import pytest
from permuta import BivincularPatt, CovincularPatt, MeshPatt, Perm, VincularPatt

from cayley_tilings import CayleyPerm, InvalidInputError
from cayley_tilings.drawing.shapes import Mark, Shade
from cayley_tilings.patterns.basis import (
    SYMMETRIES,
    as_basis,
    classical_part,
    forces,
    is_classical,
    latex_class,
    require_classical,
    write_class,
)
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.vincular import VincularPattern, as_pattern
from cayley_tilings.patterns.words import contains, parts_of, shading_of
from cayley_tilings.survey.bases import class_key
from cayley_tilings.survey.reading.basis_file import read_bases
from tests import brute_force
from tests.brute_force import mesh_occurrences, standard
from tests.random_classes import random_mesh


def test_occurrences_in_any_integers_and_their_symmetries():
    source, found = random.Random(1), 0
    for _ in range(400):
        parts = random_mesh(source)
        values = [3 * source.randrange(-2, 3) for _ in range(source.randrange(8))]
        pattern, word = MeshPattern(*parts), CayleyPerm.to_standard(values)
        expected = mesh_occurrences(values, *parts)
        found += bool(expected)
        assert list(pattern.occurrences_in(word)) == expected
        assert list(pattern.occurrences_in([value + 9 for value in values])) == expected
        assert contains(values, pattern) == word.contains(str(pattern)) == bool(expected)
        for image in SYMMETRIES.values():
            assert len(list(image(pattern).occurrences_in(image(word)))) == len(expected)
    assert 100 < found < 300


def test_round_trips():
    source = random.Random(2)
    for longest in [4] * 150 + [20] * 30:
        word, cells = random_mesh(source, longest)
        pattern = MeshPattern(word, cells)
        assert (pattern.word, list(pattern.cells)) == (word, cells)
        assert pickle.loads(pickle.dumps(pattern)) == eval(repr(pattern)) == pattern
        assert MeshPattern.from_string(str(pattern)) == pattern
        basis = as_basis([pattern, random_mesh(source, 6)[0] + (0,) * 20])
        assert as_basis(write_class(basis)) == as_basis(write_class(basis, 0)) == basis


def test_whole_inner_columns_are_adjacency():
    mesh, vincular = MeshPattern("123", [(2, row) for row in range(7)]), VincularPattern("123", [2])
    assert mesh == vincular == MeshPattern("123", adjacent=[2]) and hash(mesh) == hash(vincular)
    assert type(as_pattern(mesh)) is type(as_pattern("123@2:")) is VincularPattern
    assert type(as_pattern(MeshPattern("123", []))) is CayleyPerm
    assert type(vincular.reverse()) is VincularPattern
    assert shading_of(vincular) == (0, 0, 127, 0)
    anchored = as_pattern("1-23@0:")
    assert (parts_of(anchored), shading_of(anchored)) == (((0, 1, 2), 4), (127, 0, 127, 0))
    assert anchored != vincular
    ordered = [as_pattern(text) for text in ("21@0:0", "123", "123@0:0", "1-23", "1-23@0:", "132")]
    assert all(a < b and b > a and not b <= a for a, b in combinations(ordered, 2))


def test_a_mesh_is_never_taken_for_its_relaxation():
    for basis in map(as_basis, ("12@0:0", "<12>@0:0", "1@0:")):
        assert not is_classical(basis) and classical_part(basis) == ()
        with pytest.raises(InvalidInputError, match="a tiling cannot express the mesh pattern"):
            require_classical(basis, "cayley", "a tiling")


def test_forcing_is_sound():
    source, forced = random.Random(3), 0
    words = [word for size in range(6) for word in brute_force.members("", size)]
    for _ in range(500):
        large, small = MeshPattern(*random_mesh(source)), MeshPattern(*random_mesh(source, 2))
        if forces(large, small):
            forced += 1
            assert all(contains(word, small) for word in words if contains(word, large))
            assert as_basis([large, small]) == as_basis([small])
        elif not forces(small, large):
            assert len(as_basis([large, small])) == 2
    assert forced > 25


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("3241@1:7+1:8", "3241@1:7-8"),
        ("Av(2130@1:7@1:8_1230)", "2341, 3241@1:7-8"),
        ("[3,2,4,1]@1:7\N{EN DASH}8", "3241@1:7-8"),
        ("23-1@v12", "231@0-3:2+1:0-6"),
        ("<12>0@v01", "231@0-3:2+1:0-6"),
        ("231@1:+:2", "231@0-3:2+1:0-6"),
        ("123@v123", "123@0-3:2+0-3:4"),
        ("3bar5241", "3241@1:8"),
        (r"$\Av(2341, 3\bar{5}241)$", "2341, 3241@1:8"),
        (r"3\overline{5}241", "3241@1:8"),
        ("35\N{COMBINING MACRON}241", "3241@1:8"),
        ("bar121", "21@0:1"),
        ("1@0:0, 1@1:2", "1@1:2, 1@0:0"),
        ("12@1:", "<12>"),
        ("12, 132@0:0", "12"),
        ("12@0:0, 123", "12@0:0, 123"),
        ("12@0:0, 123@0:0", "12@0:0"),
        ("12@2:4, 132@2-3:6", "12@2:4"),
        ("12@2:4, 132@3:4", "12@2:4, 132@3:4"),
        ("12@0:0, 12@0:0-1, <12>@0:0", "12@0:0"),
        ("1-23, 123@1-2:+0:0", "1<23>"),
    ],
)
def test_how_text_is_read(text, read):
    assert write_class(as_basis(text)) == f"Av({read})"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("12@", "not a mesh pattern"),
        ("12@:", "not a mesh pattern"),
        ("12@1,2", "not a mesh pattern"),
        ("12@1:2+", "not a mesh pattern"),
        ("12@1:2,3", "single digits"),
        ("12@3:0", "no column 3"),
        ("11@0:3", "no row 3; the rows of this pattern are 0 to 2"),
        ("12@0:3-1", "backwards"),
        ("12 @0:0", "stray @"),
        ("12@0:0,1:1", "stray :"),
        (r"12 \bar{1}23", "space beside a bar"),
        (r"1\bar{2}\,12", "space beside a bar"),
        (r"$(3241, \{(1,4)\})$", "number the rows in different ways"),
        ("Av(2341, (3241,{(1,7..8)}))", "number the rows in different ways"),
        ("123@v13", "successive values"),
        ("123@v01", "successive values"),
        ("bar1bar23", "several barred"),
        ("bar1", "needs an entry"),
        ("[]@0:0", "needs an entry"),
        ("13@0:0", "the value 2 is missing"),
    ],
)
def test_refusals_of_text(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        as_basis(text)


def test_refusals_of_arguments():
    for cells in ([(3, 0)], [(0, 5)], [(0, -1)], (1, 2), [(1, 2, 3)], [("1", 2)], "12", 3):
        with pytest.raises(InvalidInputError, match=r"cell|column|row"):
            MeshPattern("12", cells)
    with pytest.raises(InvalidInputError, match="needs an entry"):
        MeshPattern((), [(0, 0)])
    with pytest.raises(InvalidInputError, match="mesh pattern, but a word is needed"):
        CayleyPerm.from_string("12@0:0")
    with pytest.raises(InvalidInputError, match="not vincular"):
        VincularPattern.from_string("<12>@0:0")


def test_a_barred_pattern_occurs_where_the_rest_does_not_extend():
    source = random.Random(4)
    for _ in range(300):
        whole = standard([source.randrange(3) for _ in range(source.randint(2, 4))])
        bar, word = source.randrange(len(whole)), standard(source.choices(range(4), k=6))
        extended = {at[:bar] + at[bar + 1 :] for at in mesh_occurrences(word, whole, [])}
        rest = mesh_occurrences(word, standard(whole[:bar] + whole[bar + 1 :]), [])
        pattern, text = MeshPattern.barred(whole, bar), write_word(whole)
        assert list(pattern.occurrences_in(word)) == [at for at in rest if at not in extended]
        assert as_pattern(f"{text[:bar]}bar{text[bar:]}") == pattern


def test_the_patterns_of_permuta():
    source = random.Random(5)
    perms = list(map(Perm, permutations(range(5))))
    for _ in range(12):
        size = source.randint(1, 3)
        word, lines = Perm(source.sample(range(size), size)), range(size + 1)
        some = [[line for line in lines if source.random() < 0.4] for _ in range(2)]
        for theirs in (
            MeshPatt(word, [cell for cell in product(lines, lines) if source.random() < 0.3]),
            BivincularPatt(word, *some),
            VincularPatt(word, some[0]),
            CovincularPatt(word, some[1]),
        ):
            (ours,) = as_basis(theirs)
            for perm in source.sample(perms, 30):
                assert list(ours.occurrences_in(perm)) == sorted(theirs.occurrences_in(perm))
                assert CayleyPerm(perm).contains(theirs) == perm.contains(theirs)
    assert as_basis([VincularPatt(Perm((0, 1, 2)), [2])]) == as_basis("1-23")
    assert as_pattern(MeshPatt(Perm((0, 1)), [(0, 0), (0, 1), (1, 2)])) == as_pattern(
        "12@0:0-2+1:4"
    )


def test_latex_in_either_base():
    basis = as_basis("23-1@v12, 3241@1:7-8")
    assert latex_class(basis, 0) == (
        r"\mathrm{Av}((\underline{12}0,\{(0..3,2)\}), (2130,\{(1,7),(1,8)\}))"
    )


def test_the_picture_shades_the_cells_around_the_points(overfull):
    pattern = as_pattern("3241@1:7-8")
    shapes = pattern._picture().shapes
    three, two, four, _ = (shape.at for shape in shapes if isinstance(shape, Mark))
    band, cell = (shape for shape in shapes if isinstance(shape, Shade))
    assert [band.at[0], band.at[0] + band.width] == pytest.approx([three[0], two[0]])
    assert band.at[1] + band.height / 2 == pytest.approx(four[1])
    assert cell.at == pytest.approx((three[0], band.at[1] + band.height))
    assert "<svg" in pattern._repr_html_() and as_pattern("1-23")._repr_html_() is None
    wide = MeshPattern(range(12), [(0, 0)], adjacent=[10], adjacent_values=[3])
    assert not overfull("\n\n".join(f"${p.latex()}$\n\n{p.to_tikz()}" for p in (pattern, wide)))


@pytest.mark.parametrize(
    "layout",
    [
        "{0}\n{1}\n",
        "Some bases\n- {0}\n- {1}\n",
        'basis,note\n"{0}",a\n"{1}",b\n',
        "basis\tnote\n{0}\ta\n{1}\tb\n",
        "| basis | note |\n|---|---|\n| `{0}` | a |\n| {1} | b |\n",
        "| {0} | a |\n| {1} | b |\n",
        "\\begin{{tabular}}{{ll}}\n${0}$ & a \\\\\n${1}$ & b\n\\end{{tabular}}",
    ],
)
def test_survey_files(layout):
    texts = ["2341, 3241@1:7-8", "bar121", "3bar5241, 2bar413", "23-1@v12", r"3\bar{5}241", "1@0:0"]
    for pair in zip(texts, reversed(texts), strict=True):
        found = read_bases(layout.format(*pair).encode(), "a", lambda notice: None)
        assert found == list(map(as_basis, pair))


def test_an_unquoted_mesh_beside_a_basis_is_not_dropped():
    for mesh in ("3241@1:7-8", "3bar5241", r"3\bar{5}241", "23-1@v12"):
        with pytest.raises(InvalidInputError, match="may be a pattern of the basis"):
            read_bases(f"basis,note\n2341,{mesh}\n".encode(), "a.csv", lambda notice: None)


def test_surveys_tell_meshes_apart_up_to_symmetry():
    keys = [class_key(as_basis(text), "cayley") for text in ("12@0:0", "21@0:4", "12@0:4", "12")]
    assert keys[0] == keys[1] and len(set(keys)) == 3
