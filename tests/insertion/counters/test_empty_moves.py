"""Tables with empty moves, against a plain enumeration of their paths."""

from collections import Counter
from functools import cache
from itertools import islice, product
from math import factorial
from random import Random

import pytest
import sympy

from cayley_tilings.insertion.counters import equation_text, sampling, walks
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.equations import VARIABLES, system
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, Length, Move, smallest
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Unrolled

SIDES = [(0, 0), (0, None), (None, 0), (None, None), (1, None), (None, 1), (1, 0)]
GROWTH = {"f": -1, "l": 0, "m": 1, "s": 1}


def fills(run, flag, target):
    """Any slot of a state's one counter is filled, and at least one is left."""
    pieces = {(0, None): (AFTER,), (None, 0): (BEFORE,), (None, None): (BEFORE, AFTER)}
    return [
        Move(run, *sides, (), "f", flag, target, (Length(0, x),)) for sides, x in pieces.items()
    ]


def single(run, kind, flag, target, *lengths):
    return Move(run, 0, 0, (), kind, flag, target, lengths)


# Each value fills at most one position, so these are the inversion sequences without a repeat, but
# for 0, which fills all that are left.
NO_REPEAT_BUT_ZERO = smallest(
    [(False,), (False, True), (False, True), (False,), (True,), ()],
    [
        [single(0, "f", 1, 5), single(0, "s", 0, 1, Length(1))],
        [
            single(0, "f", 1, 4, Length(0, (0,))),
            single(0, "s", 0, 1, Length(1, (0,))),
            single(1, "f", 1, 3),
            *fills(1, 1, 2),
        ],
        [single(0, "f", 1, 4, Length(0, (0,))), single(0, "s", 0, 1, Length(1, (0,)))],
        [single(0, "f", 1, 5), single(0, "s", 0, 1, Length(1))],
        [single(0, "f", 0, 5), fills(0, 0, 4)[0]],
        [],
    ],
)


def random_move(source, runs, state, kind, target):
    """A move that shares the slots out among the target's runs; None if they do not fit."""
    run = source.randrange(len(runs[state]))
    own = sum(runs[state][:run]) if runs[state][run] else None
    before, after = (0, 0) if own is None else source.choice(SIDES)
    others = [counter for counter in range(sum(runs[state])) if counter != own]
    given = tuple((counter, source.randint(1, 2)) for counter in others if source.random() < 0.1)
    pieces = [counter for counter in others if counter not in dict(given)]
    pieces += [side for side, size in ((BEFORE, before), (AFTER, after)) if size is None]
    fixed = runs[state].count(False) + sum(dict(given).values()) + GROWTH[kind]
    if own is not None:
        fixed += 1 + (before or 0) + (after or 0)
    fixed -= runs[target].count(False)
    counters = [[] for _ in range(sum(runs[target]))]
    if fixed < 0 or (not counters and (fixed or pieces)):
        return None
    for piece in [*pieces, *[None] * fixed]:
        source.choice(counters).append(piece)
    if not all(counters):
        return None
    lengths = [Length(x.count(None), tuple(p for p in x if p is not None)) for x in counters]
    flag = 0 if kind == "s" else source.randrange(2)
    return Move(run, before, after, given, kind, flag, target, tuple(lengths))


def random_table(seed, counters, empty_moves=3, in_walk=False):
    source = Random(seed)
    while True:
        runs = [(False,)]
        for own in [*range(counters + 1), counters]:
            shape = [True] * own + [False] * source.randint(0 if own else 1, 2)
            runs.append(tuple(source.sample(shape, len(shape))))
        runs.append(())
        rows = []
        for state in range(len(runs) - 1):
            kinds = "f" * 30 + "lm" + "s" * empty_moves
            tried = [
                random_move(source, runs, state, k, source.randrange(len(runs))) for k in kinds
            ]
            rows.append([m for m in tried if m and not (in_walk and m.goes_anywhere)])
        table = smallest(runs, [*rows, []])
        if (
            table.counters == counters
            and table.has_empty_moves
            and by_values(table)(table.start, 6)
        ):
            return table


def slots(table, configuration):
    return table.runs[configuration[0]].count(False) + sum(configuration[1])


def by_values(table):
    """The paths from a configuration with so many points, by their number of flags 1."""

    @cache
    def paths(configuration, points):
        if not points or slots(table, configuration) > points:
            return Counter([0] if configuration[0] == table.accepting and not points else [])
        found = Counter()
        for letter, reached in table.edges(configuration):
            for flags, number in paths(reached, points - (letter.kind != "s")).items():
                found[flags + letter.flag] += number
        return found

    return paths


def terms(table, size):
    paths = by_values(table)
    return [paths(table.start, n).total() for n in range(size + 1)]


def words(table, configuration, points):
    if slots(table, configuration) == points == 0:
        yield ()
    elif slots(table, configuration) <= points:
        for letter, reached in table.edges(configuration):
            for rest in words(table, reached, points - (letter.kind != "s")):
                yield letter, *rest


def test_the_table_made_by_hand_counts_what_it_says():
    for size in range(1, 7):
        sequences = product(*[range(position + 1) for position in range(size)])
        members = [w for w in sequences if all(w.count(value) == 1 for value in w if value)]
        assert terms(NO_REPEAT_BUT_ZERO, size)[size] == len(members)


@pytest.mark.parametrize("counters", range(4))
@pytest.mark.parametrize("seed", range(8))
def test_every_number_of_every_layer(seed, counters):
    table, size = random_table(seed, counters), 10
    paths = by_values(table)
    for length, layer in enumerate(Counts(table, "vertical", size).layers()):
        for state, runs in enumerate(table.runs):
            for values in product(range(1, length + 2), repeat=sum(runs)):
                assert layer((state, values)) == paths((state, values), length).total()


@pytest.mark.parametrize("most_values", [None, 2])
@pytest.mark.parametrize("seed", range(6))
def test_triangles(seed, most_values):
    table, size = random_table(seed, 1 + seed % 3), 8
    bits = max(terms(table, size)).bit_length()
    *_, layer = Counts(table, "vertical", size, bits, most_values).layers()
    wanted = by_values(table)(table.start, size)
    for values in range((most_values or size) + 1):
        assert layer(table.start) >> bits * values & (1 << bits) - 1 == wanted[values]


@pytest.mark.parametrize("bytes_kept", [0, 2**20])
def test_each_index_gives_another_word(bytes_kept, monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_BYTES_KEPT", bytes_kept)
    for table, size in [(NO_REPEAT_BUT_ZERO, 6), (random_table(1, 2), 3), (random_table(2, 3), 3)]:
        found = sampling.Words(table, "vertical", size)
        drawn = [tuple(found._letters(table.start, index)) for index in range(found.total)]
        assert drawn == list(words(table, table.start, size))
        assert any(Letter("s", 1, 0) in word for word in drawn) or table != NO_REPEAT_BUT_ZERO


def test_an_empty_move_must_add_a_slot():
    with pytest.raises(AssertionError, match="adds a slot"):
        smallest([(False,), ()], [[single(0, "f", 1, 1), single(0, "s", 0, 0)], []])


@pytest.mark.parametrize("seed", range(12))
def test_walks(seed):
    table = random_table(seed, 1 if seed else 0, in_walk=True)
    function = walks.function_of(table, empty_words=1)
    assert list(islice(function.terms(), 13)) == [1, *terms(table, 12)[1:]]


def test_a_walk_with_its_values_marked():
    # Only the first open position is filled, by a new value or by a repeat.
    first = [single(1, "f", flag, 0) for flag in (0, 1)] + [fills(1, flag, 1)[0] for flag in (0, 1)]
    table = smallest(
        [(False,), (False, True), ()],
        [
            [single(0, "f", 1, 2), single(0, "s", 0, 1, Length(1))],
            [single(0, "s", 0, 1, Length(1, (0,))), *first],
            [],
        ],
    )
    x, y = sympy.symbols("x y")
    function = walks.marked_function_of(table, 0, "vertical").to_sympy()
    series = sympy.series(function.subs(y, 1000), x, 0, 6).removeO().expand()
    for size in range(6):
        row = by_values(table)(table.start, size)
        assert series.coeff(x, size) == sum(number * 1000**k for k, number in row.items())


def test_recursions_of_random_tables():
    with_a_loop = without = 0
    for seed in range(120):
        table = random_table(seed, 1 + seed % 3, empty_moves=2)
        if (recursion := recursion_of(table, 1)) is None:
            without += 1
            continue
        assert Unrolled(recursion, Meter(10**9)).terms(9) == [1, *terms(table, 8)[1:]]
        rows = enumerate(table.moves)
        with_a_loop += any(m.is_empty and m.target == state for state, row in rows for m in row)
    assert with_a_loop > 3 and without > 3


@pytest.mark.parametrize(
    ("loop", "is_summed"),
    [
        ((Length(1, (0,)), Length(0, (1,))), True),
        ((Length(0, (0,)), Length(1, (1,))), True),
        ((Length(1), Length(0, (0, 1))), True),
        ((Length(0, (0, 1)), Length(1)), True),
        ((Length(1, (1,)), Length(0, (0,))), False),
    ],
)
def test_loops_on_two_counters(loop, is_summed):
    both = Length(0, (0,)), Length(0, (1,))
    cut = Move(1, None, None, (), "l", 1, 1, (Length(1, (BEFORE,)), Length(0, (AFTER, 1))))
    table = smallest(
        [(False,), (False, True, True), (True,), ()],
        [
            [single(0, "s", 0, 2, Length(2))],
            [
                single(0, "s", 0, 1, *loop),
                single(0, "f", 1, 2, Length(0, (0, 1))),
                Move(2, 0, None, (), "f", 1, 1, (both[0], Length(0, (AFTER,)))),
                cut,
            ],
            [
                single(0, "f", 0, 3),
                fills(0, 0, 2)[0],
                Move(0, None, None, (), "l", 0, 1, (Length(0, (BEFORE,)), Length(0, (AFTER,)))),
                single(0, "m", 0, 2, Length(2)),
                Move(0, 0, None, (), "m", 0, 2, (Length(2, (AFTER,)),)),
            ],
            [],
        ],
    )
    recursion = recursion_of(table, 0)
    assert table.counters == 2 and (recursion is not None) == is_summed
    if is_summed:
        assert Unrolled(recursion, Meter(10**9)).terms(12) == terms(table, 11)


def test_a_recurrence_is_proved_through_a_loop():
    # Any open position may be filled next, which gives (2n - 3)!! words of n points.
    table = smallest(
        [(False,), (False, True), ()],
        [
            [single(0, "f", 1, 2), single(0, "s", 0, 1, Length(1))],
            [single(0, "s", 0, 1, Length(1, (0,))), single(1, "f", 1, 0), *fills(1, 1, 1)],
            [],
        ],
    )
    sequence = proved_recurrence(recursion_of(table, 1), Meter(10**7))
    wanted = [factorial(2 * n) // (2**n * factorial(n)) for n in range(30)]
    assert sequence.beginning(31) == [1, *wanted]
    assert terms(table, 8)[1:] == wanted[:8]


@pytest.mark.parametrize("seed", range(6))
def test_the_words_that_reach_each_state_satisfy_its_equation(seed):
    """Twice the points plus the slots grows with every letter, so the series are cut by that."""
    table, most = random_table(seed, 1 + seed % 3), 9
    x, *marks = sympy.ring(["x", *VARIABLES], sympy.QQ)[1:]
    ring = x.ring
    functions = [ring.zero] * len(table.runs)
    level = Counter({(table.start, 0): 1})
    while level:
        following = Counter()
        for ((state, values), points), number in level.items():
            monomial = x**points
            for mark, value in zip(marks, values, strict=False):
                monomial *= mark ** (value - 1)
            functions[state] += number * monomial
            for letter, reached in table.edges((state, values)):
                longer = points + (letter.kind != "s")
                if 2 * longer + slots(table, reached) <= most:
                    following[reached, longer] += number
        level = following
    at = {"0": ring.zero, "1": ring.one, **dict(zip(VARIABLES, marks, strict=True))}
    field = ring.to_field()
    for state, constant, summands in system(table, 0):
        total = field(int(constant[0] == 1))
        for (source, readings), quotient in summands.items():
            value = functions[source]
            for mark, (order, _) in zip(marks, readings, strict=False):
                for _ in range(order):
                    value = value.diff(mark)
            if readings:
                value = value.compose(
                    [(u, at[z]) for u, (_, z) in zip(marks, readings, strict=False)]
                )
            top, bottom = (
                ring.from_dict({tuple(map(int, k)): int(c) for k, c in part.to_dict().items()})
                for part in quotient
            )
            total += field(value * top) / field(bottom)
        own = table.accepting if state is None else state
        assert total.denom.is_ground
        for (points, *powers), _ in (total.numer - total.denom * functions[own]).terms():
            assert 2 * points + len(table.runs[own]) + sum(powers) > most


def test_the_written_equations_give_an_empty_move_no_x():
    lines = equation_text.written_equations(NO_REPEAT_BUT_ZERO, 1, latex=False).splitlines()
    assert "A(x, u) = S(x) + u A(x, u) + u C(x, u)" in lines
    assert "words of $n$ points" in equation_text.legend(NO_REPEAT_BUT_ZERO)
