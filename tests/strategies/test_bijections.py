"""Every rule, on random tilings, is a size-preserving bijection with maps that are inverse."""

from functools import lru_cache
from itertools import product

import pytest
from comb_spec_searcher import CartesianProductStrategy, StrategyFactory
from comb_spec_searcher.exception import StrategyDoesNotApply
from comb_spec_searcher.strategies import Rule
from hypothesis import given, settings

from cayley_tilings import Av, CayleyPack, CayleyScope, CayleyTiling, GriddedCayleyPerm, strategies
from cayley_tilings.strategies.first_letter import FirstLetterStrategy
from tests.random_tilings import tilings


def rules(strategy, tiling):
    for each in strategy(tiling) if isinstance(strategy, StrategyFactory) else [strategy]:
        try:
            yield each if isinstance(each, Rule) else each(tiling)
        except StrategyDoesNotApply:
            continue


@lru_cache(maxsize=1000)
def members_of(tiling, size):
    return list(tiling.objects_of_size(size))


def child_tuples(rule, size):
    members = [[members_of(c, n) for n in range(size + 1)] for c in rule.children]
    blank = [None] * len(members)
    if isinstance(rule.strategy, CartesianProductStrategy):
        for sizes in product(range(size + 1), repeat=len(members)):
            if sum(sizes) == size:
                yield from product(*(own[n] for own, n in zip(members, sizes, strict=True)))
    elif isinstance(rule.strategy, FirstLetterStrategy):
        for index in range(1, len(members) if size else 0):
            for rest in members[index][size - 1]:
                yield (*members[0][1], *blank[1:index], rest, *blank[index + 1 :])
    else:
        for index, own in enumerate(members):
            yield from ((*blank[:index], member, *blank[index + 1 :]) for member in own[size])


def assert_bijection(rule, largest=4):
    assert rule.possibly_empty or not any(child.is_empty() for child in rule.children)
    assert rule.strategy == type(rule.strategy).from_dict(rule.strategy.to_jsonable())
    for size in range(largest + 1):
        members = members_of(rule.comb_class, size)
        images = {rule.forward_map(member): member for member in members}
        assert len(images) == len(members)
        assert set(images) == set(child_tuples(rule, size))
        for image, member in images.items():
            assert list(rule.backward_map(image)) == [member]


def check_on(source, strategy, examples, least, largest=4):
    applied = []

    @settings(max_examples=examples)
    @given(source)
    def check(tiling):
        for rule in rules(strategy, tiling):
            assert_bijection(rule, largest)
            applied.append(rule)

    check()
    assert len(applied) >= least


@pytest.mark.parametrize(
    ("strategy", "examples"),
    [
        (strategies.CellInsertionFactory(2), 10),
        (strategies.PartInsertionFactory(), 60),
        (strategies.PointPlacementFactory(), 30),
        (strategies.RowAndColumnPlacementFactory(), 30),
        (strategies.ObstructionInferral(), 100),
        (strategies.RowColumnSeparation(), 200),
        (strategies.BoundarySeparation(), 150),
        *((strategies.Reflection(s), 30) for s in ("reverse", "complement", "reverse-complement")),
    ],
    ids=repr,
)
def test_on_random_tilings(strategy, examples):
    branching = isinstance(strategy, StrategyFactory)
    check_on(tilings(), strategy, examples, least=10, largest=3 if branching else 4)


def test_transitivity_through_an_occupied_cell():
    lines = tilings(shapes=[(3, 1), (1, 3)]).filter(lambda tiling: len(tiling.active_cells) == 3)
    occupied = lines.map(lambda tiling: tiling.insert_cell(sorted(tiling.active_cells)[1]))
    check_on(occupied, strategies.ObstructionTransitivity(), 400, least=15)


def test_factoring_cells_on_a_diagonal():
    squares = tilings(shapes=[(2, 2)]).filter(lambda tiling: len(tiling.active_cells) == 4)
    diagonals = squares.map(
        lambda t: CayleyTiling(
            [*t.obstructions, *map(GriddedCayleyPerm.point_perm, [(0, 0), (1, 1)])],
            t.requirements,
            family=t.family,
        )
    )
    check_on(diagonals, strategies.Factoring(), 80, least=15)


def test_placement_in_families():
    source = tilings(families=["rgf", "matching"])
    check_on(source, strategies.RowAndColumnPlacementFactory(["down"], ["left"]), 40, least=30)


def test_factoring_across_a_point_row():
    source = tilings(families=["cayley"]).filter(lambda tiling: tiling.active_cells)
    placed = source.map(lambda t: t.place_point_in_cell(min(t.active_cells), "up", "right"))
    check_on(placed, strategies.Factoring(), 40, least=30)


@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_insertion_on_random_tilings(encoding):
    def with_occupied_slots(tiling):
        axis = encoding == "horizontal"
        slots = [
            [GriddedCayleyPerm.point_perm(c) for c in tiling.active_cells if c[axis] == slot]
            for slot in range(tiling.dimensions[axis])
        ]
        top = {max(tiling.dimensions[1] - 1, 0)} & tiling.family_rows
        return CayleyTiling(
            tiling.obstructions, slots, tiling.dimensions, family=tiling.family, family_rows=top
        )

    shapes = (
        [(1, 1), (2, 1), (3, 1), (2, 2)] if encoding == "vertical" else [(1, 1), (1, 2), (1, 3)]
    )
    source = tilings(shapes=shapes).map(with_occupied_slots)
    check_on(source, strategies.Insertion(encoding), 120, least=40)


@pytest.mark.parametrize(
    ("basis", "family"),
    [
        ("231_312_2121", "cayley"),
        ("123_1212", "rgf"),
        ("1212_1221", "matching"),
        ("12_21", "cayley"),
    ],
)
@pytest.mark.parametrize("method", ["insertion_encoding", "vatter"])
def test_every_rule_of_an_insertion_specification(basis, family, method):
    for encoding in Av(basis, family).regular_encodings():
        pack = getattr(CayleyPack, f"{encoding}_{method}")()
        for rule in CayleyScope(CayleyTiling.from_string(basis, family), pack).auto_search():
            if rule.children:
                assert_bijection(rule)


def test_verification_counts_generates_and_samples():
    verified = []

    @settings(max_examples=150)
    @given(tilings())
    def check(tiling):
        for rule in rules(strategies.RegularVerification(), tiling):
            verified.append(rule)
            for size in range(5):
                expected = sorted(tiling.objects_of_size(size))
                assert rule.count_objects_of_size(size) == len(expected)
                assert sorted(rule.generate_objects_of_size(size)) == expected
                assert not expected or rule.random_sample_object_of_size(size) in expected

    check()
    assert len(verified) >= 20
