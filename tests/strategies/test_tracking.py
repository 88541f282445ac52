"""Rules with tracking, on seeded random tilings, against the definitions of the statistics."""

import json
import random
from collections import Counter
from functools import lru_cache
from itertools import combinations_with_replacement, product

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings import (
    CayleyPack,
    CayleyScope,
    CayleyTiling,
    GriddedCayleyPerm,
    InvalidInputError,
    strategies,
)
from cayley_tilings.specifications import tables, tracked_sum
from cayley_tilings.specifications.rules import summands_of
from tests import random_tilings
from tests.strategies.test_bijections import rules

X = sympy.Symbol("x")


def statistics(tiling, member):
    points = list(zip(member.patt, member.pos, strict=True))
    return tuple(
        sum(x in lines for _, (x, _) in points)
        if axis == "columns"
        else len({value for value, (_, y) in points if y in lines})
        for axis, lines in tiling.tracked
    )


@lru_cache(maxsize=1000)
def statistics_of_members(tiling, size):
    return [statistics(tiling, member) for member in tiling.gridded_perms_of_length(size)]


def terms(tiling, size):
    return Counter(statistics_of_members(tiling, size))


def with_statistics(tiling, source, least=1):
    for _ in range(source.randint(least, 3)):
        rows = source.random() < 0.5
        lines = [line for line in range(tiling.dimensions[rows]) if source.random() < 0.6]
        tiling = (tiling.track_rows if rows else tiling.track_columns)(lines)
    return tiling


def tracked(source):
    return st.builds(with_statistics, source, st.randoms(use_true_random=True))


def assert_equation(rule, largest):
    classes = list(dict.fromkeys([rule.comb_class, *rule.children]))
    equation = rule.get_equation(lambda tiling: tiling.get_function(classes.index))
    difference = equation.lhs - equation.rhs
    for tiling in classes:
        function = tiling.get_function(classes.index)
        series = sympy.Add(
            *(
                count * sympy.Mul(*map(pow, function.args, (size, *values)))
                for size in range(largest + 1)
                for values, count in terms(tiling, size).items()
            )
        )
        difference = difference.replace(function.func, sympy.Lambda(function.args, series))
    top = sympy.expand(sympy.numer(sympy.together(difference.doit())))
    assert all(top.coeff(X, size) == 0 for size in range(largest + 1))


def assert_tracked_rule(rule, largest=3, equation=True):
    assert rule.strategy == type(rule.strategy).from_dict(rule.strategy.to_jsonable())
    below = [lambda n, child=child: terms(child, n) for child in rule.children]
    for size in range(largest + 1):
        assert +rule.constructor.get_terms(None, below, size) == terms(rule.comb_class, size)
        assert rule.sanity_check(size)  # Generation, and that samples have the statistics.
    if equation:
        assert_equation(rule, largest)


def check_on(source, strategy, examples, least):
    applied = []

    @settings(max_examples=examples)
    @given(tracked(source))
    def check(tiling):
        for rule in list(rules(strategy, tiling))[:2] if tiling.tracked else ():
            assert_tracked_rule(rule, equation=len(applied) < 3)
            applied.append(rule)

    check()
    assert len(applied) >= least


SMALL = [(1, 1), (2, 1), (1, 2), (2, 2)]


@pytest.mark.parametrize(
    ("strategy", "examples"),
    [
        (strategies.CellInsertionFactory(), 8),
        (strategies.PointPlacementFactory(["up", "left"], ["right"]), 15),
        (strategies.RowAndColumnPlacementFactory(["down"]), 10),
        (strategies.ObstructionInferral(), 30),
        (strategies.RowColumnSeparation(), 150),
        (strategies.BoundarySeparation(), 80),
        (strategies.Reflection("reverse"), 15),
        (strategies.Reflection("complement"), 15),
        (strategies.AddTrackingFactory(), 8),
        (strategies.MoveTracking(), 120),
    ],
    ids=repr,
)
def test_strategies_carry_tracking(strategy, examples):
    check_on(random_tilings.tilings(shapes=SMALL), strategy, examples, least=4)


def test_factors_share_a_tracked_point_row():
    source = random_tilings.tilings(families=["cayley"], shapes=SMALL[:3])
    placed = source.filter(lambda t: t.active_cells).map(
        lambda t: t.place_point_in_cell(min(t.active_cells), "up", "right")
    )
    check_on(placed, strategies.Factoring(), 30, least=15)


def test_a_tracked_point_row_that_may_be_empty_is_not_factored():
    pairs = combinations_with_replacement([(0, 0), (1, 0)], 2)
    row = CayleyTiling(GriddedCayleyPerm(*g) for g in product(["12", "21"], pairs))
    assert len(row.find_factors()) == 2
    assert not list(rules(strategies.Factoring(), row.track_rows([0])))
    assert_tracked_rule(strategies.Factoring()(row.insert_cell((1, 0)).track_rows([0])))


@pytest.mark.parametrize(
    ("basis", "family", "pack"),
    [
        ("231_312_2121", "cayley", "vertical_insertion_encoding"),
        ("123_132", "cayley", "horizontal_insertion_encoding"),
        ("1234_1212", "rgf", "horizontal_insertion_encoding"),
        ("1212_1221", "matching", "horizontal_insertion_encoding"),
        ("21", "cayley", "vertical_vatter"),
        ("21", "cayley", "horizontal_vatter"),
        ("211_312", "cayley", "point_placements"),
    ],
)
def test_a_tracked_root(basis, family, pack):
    root = CayleyTiling.from_string(basis, family).track_rows([0]).track_columns([0])
    spec = CayleyScope(root, getattr(CayleyPack, pack)()).auto_search()
    again = type(spec).from_dict(json.loads(json.dumps(spec.to_jsonable())))
    for size in range(7):
        assert spec.get_terms(size) == again.get_terms(size) == terms(root, size)
    assert spec.count_objects_of_size(6, k_1=3) == terms(root, 6)[6, 3] > 0
    assert sorted(spec.generate_objects_of_size(6, k_1=3)) == sorted(root.objects_of_size(6, k_1=3))
    _, values = max(spec.get_terms(12))
    sample = spec.random_sample_object_of_size(12, k_1=values, seed=1)
    assert sample in root and statistics(root, sample) == (12, values)


def divided_description(source, axis, point_side, occupied):
    """A random tiling with one line divided in two, written out from the definition."""
    rows = axis == "rows"
    dimensions = source.choice([(1, 1), (2, 1), (1, 2)])
    index = source.randrange(dimensions[rows])
    finer = (dimensions[0] + (not rows), dimensions[1] + rows)

    def pattern(*sizes):
        return source.choice(random_tilings.all_gridded(source.choice(sizes), *dimensions))

    def lifts(gridded):
        def merged(cell):
            by = cell[rows] > index
            return (cell[0], cell[1] - by) if rows else (cell[0] - by, cell[1])

        every = random_tilings.all_gridded(len(gridded[0]), *finer)
        return [g for g in every if (g[0], tuple(map(merged, g[1]))) == gridded]

    def line(at):
        return [cell for cell in product(*map(range, finer)) if cell[rows] == at]

    obstructions = [g for _ in range(source.randint(0, 3)) for g in lifts(pattern(2, 3, 3))]
    if point_side is not None:
        pairs = combinations_with_replacement(line(index + point_side), 2)
        obstructions += product([(0, 1), (1, 0)], pairs)
    requirements = [lifts(pattern(2)) for _ in range(source.random() < 0.2)]
    requirements += [[((0,), (c,)) for c in line(index + s)] for s in (0, 1) if occupied[s]]
    family = "rgf" if not rows and source.random() < 0.2 else "cayley"
    return (finer, obstructions, requirements, family), index


def fusion_rules(axis, point_side, occupied, wanted):
    source, found = random.Random(f"{axis} {point_side} {occupied}"), []
    for _ in range(60):
        description, index = divided_description(source, axis, point_side, occupied)
        tiling = random_tilings.build(description)
        if tiling.dimensions == description[0]:
            fusion = strategies.Fusion(axis, index, as_slot=len(found) % 2)
            for rule in rules(fusion, with_statistics(tiling, source, least=0)):
                found.append((description, rule))
        if len(found) == wanted:
            return found
    raise AssertionError("too few of the tilings fuse")


@pytest.mark.parametrize("occupied", list(product([0, 1], repeat=2)), ids=str)
@pytest.mark.parametrize(("axis", "side"), [("columns", None), *product(["rows"], [None, 0, 1])])
def test_fusion(axis, side, occupied):
    for number, (description, rule) in enumerate(fusion_rules(axis, side, occupied, 6)):
        assert_tracked_rule(rule, equation=number < 2)
        (child,), (summand,) = rule.children, summands_of(rule)
        ring = tables._Polynomials(4)
        for size in range(4):
            members = [GriddedCayleyPerm(*g) for g in random_tilings.members(description, size)]
            made = {own: list(rule.backward_map((own,))) for own in child.objects_of_size(size)}
            assert sorted(g for group in made.values() for g in group) == sorted(members)
            assert all(rule.forward_map(g) == (own,) for own in made for g in made[own])
            assert all(
                rule.indexed_backward_map(*rule.indexed_forward_map(g)) == g for g in members
            )
            # Productivity rests on this: no member of the child is without an image.
            assert rule.strategy.as_slot or all(made.values())
            below, above = (
                ring.context.from_dict({ring.padded(k): c for k, c in terms(t, size).items()})
                for t in (child, rule.comb_class)
            )
            assert tracked_sum.transformed(below, summand, ring) == above


def test_any_fusion_that_applies_is_right():
    shapes = [(2, 1), (1, 2)]
    loose = random_tilings.tilings(shapes=shapes)
    check_on(loose, strategies.FusionFactory(), 200, least=2)


def test_tracking_follows_the_methods_of_a_tiling():
    tiling = CayleyTiling(dimensions=(3, 2), tracked=[("columns", [2, 1]), ("rows", [0])])
    assert tiling.tracked == (("columns", (1, 2)), ("rows", (0,)))
    assert tiling.extra_parameters == ("k_0", "k_1")
    assert tiling != tiling.untracked() == CayleyTiling(dimensions=(3, 2))
    assert tiling.reverse().complement().tracked == (("columns", (0, 1)), ("rows", (1,)))
    assert tiling.empty_cell((0, 0)).empty_cell((0, 1)).tracked[0] == ("columns", (0, 1))
    assert tiling.add_requirement("12", [(1, 0), (1, 0)]).get_minimum_value("k_1") == 2
    assert eval(repr(tiling)) == CayleyTiling.from_dict(tiling.to_jsonable()) == tiling
    assert str(tiling).endswith("k_0: the points in columns 1, 2\nk_1: the values in row 0")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: CayleyTiling(family="modified"), "a tiling"),
        (lambda: CayleyTiling().track_rows([1]), "row 1 is outside"),
        (lambda: CayleyTiling().track_columns(0), "must be a list"),
        (lambda: CayleyTiling(tracked=[("cells", [0])]), "'columns', 'rows'"),
        (lambda: CayleyTiling(tracked=["rows"]), "a statistic is like"),
        (lambda: CayleyTiling().objects_of_size(1, k_0=1), "not tracked"),
        (lambda: strategies.Fusion("rows", -1), "must not be negative"),
        (lambda: CayleyPack.vertical_vatter().make_fusion(), "has no fusion"),
        (lambda: CayleyPack.point_placements().make_fusion().make_fusion(), "already"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InvalidInputError, match=message):
        call()
