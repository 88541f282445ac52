"""Specifications with fusion: found, counted, solved, sampled, shown and stored."""

import json
import math
import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations_with_replacement

import pytest
import sympy
from comb_spec_searcher import (
    AtomStrategy,
    CombinatorialSpecification,
    CombinatorialSpecificationSearcher,
)
from comb_spec_searcher.rule_db import RuleDBForest

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyScope,
    CayleySpecification,
    CayleyTiling,
    GriddedCayleyPerm,
    NoAnswerError,
    strategies,
)
from cayley_tilings.series.algebraic.half_line import add_walks
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.productivity import NotProductiveError, counting_order
from cayley_tilings.specifications import catalytic, rule_display, tables
from cayley_tilings.specifications.rules import stated_needs
from cayley_tilings.specifications.tracked_sum import Division
from tests import brute_force

X, F = sympy.symbols("x F")
PACKS = {
    "vertical": CayleyPack.vertical_insertion_encoding(),
    "horizontal": CayleyPack.horizontal_insertion_encoding(),
    "rows": CayleyPack.row_and_col_placements(directions=["down"], ties=["left"]),
    "columns": CayleyPack.row_and_col_placements(directions=["left"]),
    "points": CayleyPack.point_placements(directions=["left"]),
}
LINEAR = [
    ("321", "vertical"),
    ("111_321", "vertical"),
    ("11_321", "horizontal"),
    ("321", "rows"),
    ("321", "columns"),
    ("11_321", "points"),
]
OTHERS = [("221", "vertical"), ("221", "rows"), ("111", "vertical"), ("11_4321", "vertical")]


@cache
def found(basis, pack):
    return CayleyScope(basis, PACKS[pack].make_fusion()).auto_search()


def fresh(basis, pack):
    return CayleySpecification.from_dict(json.loads(json.dumps(found(basis, pack).to_jsonable())))


def counts(spec, largest):
    return [spec.count_objects_of_size(n) for n in range(largest + 1)]


@pytest.mark.parametrize(
    ("basis", "pack"),
    [("321", "vertical"), ("111_321", "vertical"), ("221", "vertical"), ("221", "rows")],
)
def test_the_stock_searcher(basis, pack):
    root = CayleyTiling.from_string(basis)
    spec = CombinatorialSpecificationSearcher(root, PACKS[pack].make_fusion()).auto_search()
    assert counts(spec, 7) == brute_force.terms(basis, 7)
    members = sorted(root.objects_of_size(5))
    assert sorted(spec.generate_objects_of_size(5)) == members
    assert spec.random_sample_object_of_size(5) in members
    assert CombinatorialSpecification.from_dict(spec.to_jsonable()) == spec
    assert counts(CayleySpecification.from_dict(spec.to_jsonable()), 12) == counts(spec, 12)


@pytest.mark.parametrize("pack", ["point_placements", "row_and_col_placements"])
def test_the_general_packs_find_123(pack):
    root, fusing = CayleyTiling.from_string("123"), getattr(CayleyPack, pack)().make_fusion()
    spec = CombinatorialSpecificationSearcher(root, fusing).auto_search()
    assert counts(spec, 7) == brute_force.terms("123", 7)


@pytest.mark.parametrize(("basis", "pack"), [*LINEAR, *OTHERS, ("321", "horizontal")])
def test_terms_objects_and_storage(basis, pack):
    spec = fresh(basis, pack)
    assert spec.number_of_cvs() > 0
    assert spec == found(basis, pack) == pickle.loads(pickle.dumps(spec))
    assert spec.to_jsonable()["version"] == 2
    assert counts(spec, 11) == Av(basis).enumeration(11)
    words = sorted(tuple(member.patt) for member in spec.generate_objects_of_size(5))
    assert words == sorted(brute_force.members(basis, 5))
    sample = spec.random_sample_object_of_size(25, seed=3)
    assert sample == spec.random_sample_object_of_size(25, seed=3)
    assert len(sample) == 25 and sample in spec.root


def test_large_sizes_against_formulas():
    assert found("221", "vertical").count_objects_of_size(120) == math.factorial(121) // 2
    assert found("11_321", "points").count_objects_of_size(2000) == math.comb(4000, 2000) // 2001
    n = 40  # Gessel's formula for Av(1234).
    gessel = sum(
        math.comb(2 * k, k) * math.comb(n + 1, k + 1) * math.comb(n + 2, k + 1)
        for k in range(n + 1)
    ) // ((n + 1) ** 2 * (n + 2))
    assert found("11_4321", "vertical").count_objects_of_size(n) == gessel
    assert len(found("11_321", "points").random_sample_object_of_size(150, seed=0)) == 150


@pytest.mark.parametrize(("basis", "pack"), [("321", "columns"), ("221", "vertical")])
def test_samples_are_uniform(basis, pack):
    spec, source = found(basis, pack), random.Random(0)
    total = spec.count_objects_of_size(4)
    seen = Counter(spec.random_sample_object_of_size(4, seed=source) for _ in range(10 * total))
    chi_squared = sum((times - 10) ** 2 / 10 for times in seen.values())
    assert chi_squared + 10 * (total - len(seen)) < total + 4 * math.sqrt(2 * total)


def test_the_stock_sampler_is_uniform():
    random.seed(0)
    spec = CombinatorialSpecification.from_dict(found("321", "rows").to_jsonable())
    seen = Counter(spec.random_sample_object_of_size(3) for _ in range(40 * 12))
    assert len(seen) == 12 and sum((times - 40) ** 2 / 40 for times in seen.values()) < 32


@pytest.mark.parametrize(("basis", "pack"), LINEAR)
def test_the_function_of_linear_equations(basis, pack):
    spec = found(basis, pack)
    assert spec.has_generating_function()
    assert [spec._function.coefficient(n) for n in range(61)] == counts(spec, 60)
    assert sympy.degree(spec.minimal_polynomial(), F) == (4 if basis == "111_321" else 2)


def test_the_published_function_of_321():
    published = sympy.Rational(1, 2) + 1 / (1 + sympy.sqrt(1 - 8 * X + 8 * X**2))
    assert sympy.simplify(found("321", "vertical").get_genf() - published) == 0


@pytest.mark.parametrize(("basis", "pack"), OTHERS)
def test_no_function_is_guessed(basis, pack):
    assert not found(basis, pack).has_generating_function()
    for ask in (found(basis, pack).get_genf, found(basis, pack).minimal_polynomial):
        with pytest.raises(NoAnswerError, match="equations, which give the terms in polynomial"):
            ask()


@pytest.mark.parametrize("least", [(0, 0), (0, 1), (1, 0), (1, 1)])
@pytest.mark.parametrize("point_side", [None, 0, 1])
def test_a_division_as_steps(least, point_side):
    division = Division(0, ((), ()), least, point_side, 0)
    for sides in [(0, 0), (0, 1), (1, 0), (1, 1)][: 3 if point_side is None else 4]:
        steps = [*catalytic._dividing("from", "to", 0, division, sides)]
        for units, level in [(units, level) for units in range(4) for level in range(4)]:
            equations = [[]]
            equations[0] = [(add_walks(equations, steps, ("from", units), ("to", level)),)]
            shares = division.shares(units)
            expected = sum(sides[0] * i + sides[1] * (units - i) == level for i in shares)
            assert System(equations).terms((0,), 1) == [expected]


@pytest.mark.parametrize(
    ("basis", "verify", "linear"),
    [("11_231_312", False, True), ("231_312", True, True), ("11_231", True, False)],
)
def test_products_of_tracked_factors(basis, verify, linear):
    # A class across two columns: each member of size n is gridded in n + 1 ways.
    root = CayleyTiling(
        GriddedCayleyPerm(pattern, cells)
        for pattern in Av(basis).basis
        for cells in combinations_with_replacement([(0, 0), (1, 0)], len(pattern))
    )
    fusion = strategies.Fusion("columns", 0)(root)
    pack = CayleyPack.point_placements(directions=["left"], verify_regular=verify)
    below = CayleyScope(fusion.children[0], pack).auto_search()
    spec = CayleySpecification(root, [fusion, *below])
    expected = [(n + 1) * term for n, term in enumerate(Av(basis).enumeration(12))]
    assert counts(spec, 12) == expected and spec.has_generating_function() == linear
    assert not linear or [spec._function.coefficient(n) for n in range(13)] == expected


def test_a_tracked_regular_tiling_has_a_function_in_all_variables():
    compositions, k = CayleyTiling.from_string("21").track_rows([0]), sympy.Symbol("k_0")
    function = strategies.RegularVerification().get_genf(compositions)
    assert sympy.simplify(function - (1 - X) / (1 - X - k * X)) == 0


def test_rules_that_are_not_productive_are_refused():
    plain = CayleyTiling(dimensions=(3, 1)).track_columns([0]).track_columns([1])
    adding = strategies.AddTracking("columns", [0, 1])(plain)
    moving = strategies.MoveTracking()(adding.children[0])
    assert moving.children == (plain,)
    stock = CombinatorialSpecification(plain, [adding, moving])
    for attempt in (
        lambda: CayleySpecification(plain, [adding, moving]),
        lambda: CayleySpecification.from_dict(stock.to_jsonable()),
        lambda: counting_order(2, stated_needs(stock)),
    ):
        with pytest.raises(NotProductiveError):
            attempt()
    productive = found("321", "rows")
    rules = productive.number_of_rules()
    assert sorted(counting_order(rules, stated_needs(productive))) == list(range(rules))


def test_threads_share_a_specification():
    spec = fresh("111", "vertical")

    def work(size):
        return spec.count_objects_of_size(size), spec.random_sample_object_of_size(size, seed=size)

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(work, range(5, 25)))
    spec = fresh("111", "vertical")
    assert answers == list(map(work, range(5, 25)))


def test_counting_goes_on_after_an_interruption(monkeypatch):
    spec, calls = fresh("321", "rows"), iter(range(10**9))

    def sometimes():
        if next(calls) % 97 == 96:
            raise KeyboardInterrupt

    monkeypatch.setattr(tables, "checkpoint", sometimes)
    for _ in range(200):
        try:
            spec.count_objects_of_size(12)
        except KeyboardInterrupt:
            continue
    monkeypatch.undo()
    assert next(calls) > 200 and counts(spec, 12) == counts(found("321", "vertical"), 12)


def test_display(overfull):
    spec = found("321", "rows")
    assert "k_0: the points in column 0" in str(spec) and "/(k_0 - 1)" in str(spec)
    assert "'(k_0)" in str(found("221", "rows"))
    page = rule_display.specification_page(spec, "Av(<321>)", ["a < b"])
    assert "<h1>Av(&lt;321&gt;)</h1><p>a &lt; b</p>" in page and "<i>k</i><sub>0</sub>" in page
    assert page.count("a pattern to avoid") == 1
    parts = [rule_display.specification_latex(found(*case)) for case in [LINEAR[3], *OTHERS]]
    parts += [spec.to_tikz(), Av("211_312").specification().to_tikz()]
    assert overfull("\n\n".join(parts)) == []


def test_a_legend_names_only_what_is_drawn():
    tiling = CayleyTiling.from_string("123")
    assert "to avoid" in tiling.to_svg() and "must occur" not in tiling.to_svg()
    assert "must occur" in tiling.insert_cell((0, 0)).to_tikz()
    assert "values in rows" in tiling.track_rows([0]).to_svg()
    assert "to avoid" not in tiling.to_svg(legend=False)


def reversed_specification():
    """Av+(21) is Av(21) less the empty word, and a factor is its product over the point."""
    verify, whole = strategies.RegularVerification(), CayleyTiling.from_string("21")
    union = next(strategies.CellInsertionFactory()(whole))(whole)
    nothing, occupied = union.children
    product = strategies.Factoring()(whole.place_point_in_cell((0, 0), "left"))
    placing = strategies.Placement([(0, 0)], "left")(occupied).to_equivalence_rule()
    point, rest = product.children
    rules = [product.to_reverse_rule(1), placing.to_reverse_rule(0), union.to_reverse_rule(1)]
    return rest, [*rules, verify(whole), *map(AtomStrategy(), (nothing, point))]


@pytest.mark.parametrize("kind", [CombinatorialSpecification, CayleySpecification])
def test_reverse_rules_give_objects_and_samples(kind):
    root, rules = reversed_specification()
    spec = kind(root, rules)
    members = sorted(root.objects_of_size(3))
    assert sorted(spec.generate_objects_of_size(3)) == members
    assert {spec.random_sample_object_of_size(3) for _ in range(40 * len(members))} == set(members)
    again = CayleySpecification.from_dict(spec.to_jsonable())
    assert again == spec == CombinatorialSpecification.from_dict(spec.to_jsonable())
    series = sympy.series(again.get_genf(), X, 0, 6).removeO()
    assert [series.coeff(X, n) for n in range(6)] == counts(spec, 5)
    samples = [again.random_sample_object_of_size(9, seed=5) for _ in range(3)]
    assert len(set(samples)) == 1


def test_a_forest_specification():
    root = CayleyTiling.from_string("121_312")
    searcher = CombinatorialSpecificationSearcher(
        root, CayleyPack.point_placements(), ruledb=RuleDBForest()
    )
    spec = searcher.auto_search()
    members = sorted(root.objects_of_size(5))
    assert sorted(spec.generate_objects_of_size(5)) == members
    assert spec.random_sample_object_of_size(5) in members
