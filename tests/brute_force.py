"""Classes straight from their definitions. Nothing here uses the package."""

from functools import cache
from itertools import combinations, pairwise, product

from hypothesis import strategies as st


def standard(word):
    order = sorted(set(word))
    return tuple(order.index(value) for value in word)


def patterns(text):
    """One-based patterns joined by underscores, as zero-based tuples."""
    return tuple(standard(word) for word in text.split("_") if word)


def contains(word, pattern):
    return any(_standard(sub) == tuple(pattern) for sub in combinations(word, len(pattern)))


def in_family(word, family):
    if family == "cayley":
        return True
    if family == "inversion":
        return all(value <= index for index, value in enumerate(word))
    if family == "ascent":
        return all(
            value <= (index and 1 + statistic("ascents", word[:index]))
            for index, value in enumerate(word)
        )
    if family == "modified":
        return all(
            (value not in word[:index]) == (index == 0 or word[index - 1] < value)
            for index, value in enumerate(word)
        )
    if any(value > max(word[:index], default=-1) + 1 for index, value in enumerate(word)):
        return False
    return family == "rgf" or all(word.count(value) == 2 for value in word)


_standard = cache(standard)  # For the few short tuples that are asked about again and again.


@cache
def _one_longer(word, family):
    top = len(set(word))
    longer = [(*word, value) for value in range(top + 1)]
    if family == "cayley":
        longer += [(*(v + (v >= new) for v in word), new) for new in range(top)]
    return longer


@cache
def _patterns_at_the_end(word, length):
    return tuple({_standard((*sub, word[-1])) for sub in combinations(word[:-1], length - 1)})


@cache
def _avoiders(basis, size, family):
    if size == 0:
        return () if () in basis else ((),)
    shorter = _avoiders(basis, size - 1, family)
    found = [longer for word in shorter for longer in _one_longer(word, family)]
    for pattern in basis:
        found = [word for word in found if pattern not in _patterns_at_the_end(word, len(pattern))]
    return tuple(sorted(found))


def members(basis, size, family="cayley"):
    """The sorted members of a size. The basis is text for `patterns`, or zero-based tuples."""
    basis = patterns(basis) if isinstance(basis, str) else tuple(map(tuple, basis))
    if family == "modified":
        return [word for word in _avoiders(basis, size, "cayley") if in_family(word, family)]
    if family == "matching":
        found = _avoiders((*basis, (0, 0, 0)), size, "rgf")
        return [word for word in found if in_family(word, family)]
    return list(_avoiders(basis, size, family))


def terms(basis, size, family="cayley"):
    return [len(members(basis, n, family)) for n in range(size + 1)]


@cache
def _places(size, length, adjacent):
    every = combinations(range(size), length)
    return [at for at in every if all(at[i] == at[i - 1] + 1 for i in adjacent)]


@cache
def _vincular_patterns_in(word, length, adjacent):
    places = _places(len(word), length, adjacent)
    return tuple({_standard(tuple([word[i] for i in at])) for at in places})


def contains_vincular(word, pattern, adjacent):
    """`adjacent` holds the indices of the entries that must directly follow the one before."""
    return pattern in _vincular_patterns_in(tuple(word), len(pattern), tuple(adjacent))


@cache
def vincular_members(basis, size, family="cayley"):
    """The sorted members of a size, for a basis of (pattern, adjacent) pairs, in any family."""
    return [
        word
        for word in _family(size, family)
        if not any(contains_vincular(word, *pattern) for pattern in basis)
    ]


def mesh_occurrences(word, pattern, cells):
    """The occurrences, found cell by cell."""

    def lies_in(index, at, column, row):
        levels = [-1e9, *sorted({word[i] for i in at}), 1e9]
        low, high = levels[row // 2], levels[row // 2 + 1]
        in_row = word[index] == high if row % 2 else low < word[index] < high
        return in_row and (-1, *at)[column] < index < (*at, len(word))[column]

    return [
        at
        for at in combinations(range(len(word)), len(pattern))
        if _standard(tuple([word[i] for i in at])) == pattern
        and not any(lies_in(i, at, *cell) for i in range(len(word)) for cell in cells)
    ]


def mesh_members(basis, size, family):
    """The sorted members of a size, for a basis of (pattern, cells) pairs."""
    words = _family(size, family)
    return [w for w in words if not any(mesh_occurrences(w, *pattern) for pattern in basis)]


@cache
def _family(size, family):
    if family in ("inversion", "ascent"):
        words = product(*[range(index + 1) for index in range(size)])
        return [word for word in words if in_family(word, family)]
    return [word for word in _avoiders((), size, "cayley") if in_family(word, family)]


def statistic(name, word, family="cayley"):
    entries = list(enumerate(word))
    written = [value + (family not in ("inversion", "ascent")) for value in word] or [0]
    return {
        "inversions": lambda: sum(u > v for i, v in entries for u in word[:i]),
        "major_index": lambda: sum(i for i, v in entries if i and word[i - 1] > v),
        "first": lambda: written[0],
        "last": lambda: written[-1],
        "largest": lambda: max(written),
        "least_occurrences": lambda: sum(all(u >= v for u in word) for v in word),
        "largest_occurrences": lambda: sum(all(u <= v for u in word) for v in word),
        "zeros": lambda: sum(v == 0 for v in word),
        "values": lambda: len(set(word)),
        "ascents": lambda: sum(a < b for a, b in pairwise(word)),
        "descents": lambda: sum(a > b for a, b in pairwise(word)),
        "plateaus": lambda: sum(a == b for a, b in pairwise(word)),
        "weak_ascents": lambda: sum(a <= b for a, b in pairwise(word)),
        "weak_descents": lambda: sum(a >= b for a, b in pairwise(word)),
        "left_to_right_maxima": lambda: sum(all(u < v for u in word[:i]) for i, v in entries),
        "left_to_right_minima": lambda: sum(all(u > v for u in word[:i]) for i, v in entries),
        "right_to_left_maxima": lambda: sum(all(u < v for u in word[i + 1 :]) for i, v in entries),
        "right_to_left_minima": lambda: sum(all(u > v for u in word[i + 1 :]) for i, v in entries),
    }[name]()


def words(min_size=0, max_size=6):
    """A hypothesis strategy for zero-based Cayley permutations."""
    return st.lists(st.integers(0, max_size), min_size=min_size, max_size=max_size).map(standard)


def bases(min_length=2, max_length=5, max_patterns=5):
    return st.lists(words(min_length, max_length), min_size=1, max_size=max_patterns).map(tuple)


@st.composite
def vincular_patterns(draw, min_length=2, max_length=4):
    """Pairs of a pattern and its adjacent entries, of which there may be none."""
    word = draw(words(min_length, max_length))
    return word, tuple(index for index in range(1, len(word)) if draw(st.booleans()))
