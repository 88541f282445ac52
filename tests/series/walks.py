"""Random walks on a half line, and counting them from the definition."""

from collections import Counter

from hypothesis import strategies as st

from cayley_tilings.series.algebraic.half_line import Move

phases = st.sampled_from("aab")
positions = st.tuples(phases, st.integers(0, 2))


def moves(shifts=(-2, -1, -1, 0, 1, 1, 2), most=5):
    move = st.builds(
        Move,
        phases,
        phases,
        st.sampled_from(shifts),
        st.sampled_from([0, 0, 0, 1, 2]),
        st.sampled_from([True, True, True, False]),
        st.integers(1, 2),
        st.booleans(),
        st.just(1),
    )
    return st.lists(move, min_size=2, max_size=most)


def count_walks(moves, start, end, length, mark=1):
    counts, terms = Counter({start: 1}), []
    for _ in range(length):
        terms.append(counts[end])
        before, counts = counts, Counter()
        for (phase, level), ways in before.items():
            for move in moves:
                allowed = level == move.level or (move.onwards and level > move.level)
                if move.source == phase and allowed and level + move.shift >= 0:
                    counts[move.target, level + move.shift] += ways * move.times * mark**move.marked
    return terms
