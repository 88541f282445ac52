"""Random tilings, and their members straight from the definition."""

from functools import cache
from itertools import combinations, combinations_with_replacement, product

from hypothesis import strategies as st

from cayley_tilings import CayleyTiling, GriddedCayleyPerm
from tests import brute_force


@cache
def all_gridded(size, columns, rows):
    found = []
    for word in brute_force.members((), size):
        for xs in combinations_with_replacement(range(columns), size):
            for ys in combinations_with_replacement(range(rows), len(set(word))):
                found.append((word, tuple(zip(xs, (ys[v] for v in word), strict=True))))
    return found


@cache
def subpatterns(gridded):
    word, cells = gridded
    return {
        (brute_force.standard([word[i] for i in at]), tuple(cells[i] for i in at))
        for size in range(len(word) + 1)
        for at in combinations(range(len(word)), size)
    }


def members(description, size):
    dimensions, obstructions, requirements, family = description
    return [
        gridded
        for gridded in all_gridded(size, *dimensions)
        if subpatterns(gridded).isdisjoint(obstructions)
        and not any(subpatterns(gridded).isdisjoint(options) for options in requirements)
        and all(
            brute_force.in_family(
                brute_force.standard([v for v, c in zip(*gridded, strict=True) if c[1] == row]),
                family,
            )
            for row in range(dimensions[1])
        )
    ]


def build(description):
    dimensions, obstructions, requirements, family = description
    return CayleyTiling(
        [GriddedCayleyPerm(*g) for g in obstructions],
        [[GriddedCayleyPerm(*g) for g in options] for options in requirements],
        dimensions,
        family=family,
    )


@st.composite
def descriptions(draw, families=("cayley", "cayley", "cayley", "rgf", "matching"), shapes=None):
    """Dimensions, obstructions, requirement lists and a family. Short patterns are favoured, so
    that there is something to infer, separate and factor."""
    random = draw(st.randoms(use_true_random=True))
    dimensions = random.choice(shapes or [(1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (1, 3), (3, 2)])

    def pattern(*sizes):
        return random.choice(all_gridded(random.choice(sizes), *dimensions))

    cells = dimensions[0] * dimensions[1]
    obstructions = [
        pattern(1, 2, 2, 2, 2, 2, 2, 3, 3, 3) for _ in range(random.randint(1, 4 * cells))
    ]
    if random.random() < 0.3:
        row = random.randrange(dimensions[1])
        pairs = combinations_with_replacement([(x, row) for x in range(dimensions[0])], 2)
        obstructions += product([(0, 1), (1, 0)], pairs)
    requirements = [
        [pattern(1, 1, 1, 2, 2, 3) for _ in range(random.choice([1, 1, 2]))]
        for _ in range(random.randint(0, 3))
    ]
    return dimensions, obstructions, requirements, random.choice(families)


def tilings(**options):
    return descriptions(**options).map(build).filter(lambda tiling: not tiling.is_empty())
