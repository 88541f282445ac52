import sys
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyPerm,
    CayleyScope,
    CayleyTiling,
    GriddedCayleyPerm,
    InsertionEncoding,
    Juxtaposition,
    Letter,
    MissingExtraError,
)
from cayley_tilings.drawing.picture import beside, text_picture
from cayley_tilings.drawing.shapes import Label, Line, Mark, Shade
from tests.random_tilings import tilings
from tests.reference import HARE

NASTY = r"</text><b>&_%$#{\input{x}~^|"


@pytest.fixture(scope="module")
def pictured():
    hare = Av(HARE)
    return [
        CayleyPerm(()),
        CayleyPerm.from_string("21321"),
        hare.random(300, seed=1),
        GriddedCayleyPerm("212", [(0, 1), (0, 0), (1, 1)]),
        CayleyTiling.from_string("1212", "rgf"),
        CayleyTiling.from_string([()]),
        InsertionEncoding("vertical").configuration("2◇21◇").tiling("123"),
        InsertionEncoding("vertical").evolution("31232"),
        InsertionEncoding("horizontal").evolution("243441"),
        hare.automaton("vertical"),
        Av("1").automaton(),
        Av("12").specification(CayleyPack.vertical_vatter()),
        Av("211_312").specification().rule_picture(3),
        hare.heatmap(130, 20, seed=1),
        text_picture(NASTY),
    ]


def test_every_picture_is_well_formed_svg(pictured):
    for thing in pictured:
        assert ElementTree.fromstring(thing.to_svg()).tag.endswith("svg")
        assert "<svg" in thing._repr_html_()
    assert ElementTree.fromstring(text_picture(NASTY).to_svg())[1].text == NASTY


def test_every_picture_fits_the_page(pictured, overfull):
    large = [Av("211_312").specification(), Av("123").counter_automaton()]
    wide = text_picture("WM@ " * 100)
    assert overfull("\n\n".join(thing.to_tikz() for thing in (*pictured, *large, wide))) == []
    assert "transform shape" not in pictured[1].to_tikz()
    assert overfull(wide.to_tikz().replace(", transform shape", ""))


def test_no_label_touches_an_arrow_in_the_readme(browser):
    script = """<script>
      const paths = [...document.querySelectorAll("path, circle")];
      const points = paths.flatMap((path) => Array.from(
        {length: path.getTotalLength()}, (_, at) => path.getPointAtLength(at)));
      const labels = [...document.querySelectorAll("text")].filter((t) => t.children.length > 1);
      const touched = labels.filter((label) => {
        const {x, y, width} = label.getBBox(), base = label.y.baseVal[0].value;
        return points.some((p) => x < p.x && p.x < x + width && base - 9 < p.y && p.y < base + 4);
      });
      document.title = `${touched.length} of ${labels.length}`;
    </script>"""
    picture = (Path(__file__).parents[2] / "docs" / "hare-automaton.svg").read_text("utf-8")
    assert "<title>0 of 31</title>" in browser(
        f"<meta charset=utf-8><title></title>{picture}{script}"
    )


@given(tilings())
def test_a_tiling_picture_shows_each_pattern_with_its_own_shape(tiling):
    shapes = tiling._picture().shapes
    assume(not isinstance(shapes[0], Label))
    centres = [shape.at for shape in shapes if isinstance(shape, Mark)]
    assert all(abs(a[0] - b[0]) + abs(a[1] - b[1]) > 0.1 for a, b in combinations(centres, 2))
    black = [shape for shape in shapes if isinstance(shape, Mark) and shape.colour == "ink"]
    assert len(black) == len(tiling.point_cells)
    red = [shape.points for shape in shapes if isinstance(shape, Line) and shape.colour == "red"]
    assert all(left[0] < right[0] for points in red for left, right in pairwise(points))
    drawn = sorted(CayleyPerm.to_standard(y for _, y in points) for points in red)
    hidden = [{cell} for cell in tiling.point_cells]
    assert drawn == sorted(
        g.patt
        for g in tiling.obstructions
        if len(g) > 1
        and set(g.pos) not in hidden
        and not (
            g.patt != (0,) * len(g) and {y for _, y in g.pos} in [{y} for y in tiling.point_rows]
        )
    )


def test_a_heatmap_shades_where_the_points_are():
    shapes = Av("11_21").heatmap(5, 3)._picture().shapes
    cells = [shape for shape in shapes if isinstance(shape, Shade) and shape.width > 1]
    assert [shape.opacity for shape in cells] == [1] * 5
    assert all(a.at[0] < b.at[0] and a.at[1] < b.at[1] for a, b in pairwise(cells))


def test_large_objects_get_a_summary():
    large = Av("1234_3142")
    word = CayleyPerm(range(50_000))
    for thing in (
        large.automaton(),
        CayleyTiling.from_string(InsertionEncoding("vertical").slot_bounded_basis(3)),
        InsertionEncoding("vertical").evolution(word),
        word,
    ):
        assert len(thing._repr_html_()) < 20_000
    stand_in = GriddedCayleyPerm("12", [(0, 0), (99, 0)])._picture()
    assert "too large to draw" in beside([stand_in, text_picture("x")], "both").left_out[0]
    assert word._picture().left_out == []
    assert "The first 40 are shown" in Av("1432_4123").specification()._repr_html_()


def test_the_other_public_objects_have_displays():
    pack = CayleyPack.point_placements()
    for thing in (Av(HARE), pack, CayleyScope("12", pack), InsertionEncoding("vertical")):
        assert ElementTree.fromstring(f"<div>{thing._repr_html_()}</div>")[0].tag in (
            "p",
            "b",
            "pre",
        )
    for thing in (
        Letter("l", 1, 0),
        Juxtaposition("vertical", "I", "C"),
        Av(HARE).recurrence(),
        Av(HARE).closed_form(),
    ):
        assert thing._repr_latex_().startswith("$")


def test_a_missing_layout_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    automaton = Av(HARE).automaton("vertical")
    with pytest.raises(MissingExtraError, match="pip install pygraphviz"):
        automaton.to_svg()
    assert "H -&gt; f(2,0) G" in automaton._repr_html_()
