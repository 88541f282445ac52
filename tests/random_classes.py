"""Seeded bases that mix mesh, vincular and classical patterns."""

import random
from itertools import product

from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.vincular import VincularPattern
from tests import brute_force

SLOT_FAMILIES = ("cayley", "rgf", "matching", "modified")


def random_class(seed, most_patterns=3, longest=4):
    """A basis for `brute_force.vincular_members`, and the same one as the package reads it."""
    source, parts = random.Random(seed), []
    for _ in range(source.randint(1, most_patterns)):
        size = source.choice([2, 3, 3, 3, 3, 3, longest, longest, longest, longest])
        word = brute_force.standard(source.choices(range(size + 1), k=size))
        parts.append((word, tuple(index for index in range(1, size) if source.random() < 0.4)))
    return tuple(parts), as_basis([VincularPattern(*pattern) for pattern in parts])


def random_mesh(source, longest=3):
    size = source.randint(1, longest)
    word = brute_force.standard([source.randrange(size) for _ in range(size)])
    rows, density = range(2 * max(word) + 3), source.choice([0.1, 0.3, 0.8])
    whole = [column for column in range(size + 1) if source.random() < 0.15]
    grid = product(range(size + 1), rows)
    return word, [cell for cell in grid if cell[0] in whole or source.random() < density]


def random_mesh_class(seed):
    """A basis for `brute_force.mesh_members`, and the same one as the package reads it."""
    source = random.Random(seed)
    parts = [random_mesh(source, source.choice([3, 4])) for _ in range(source.randint(1, 2))]
    parts += [(word, []) for word, _ in random_class(seed, 2)[0] if len(word) > 2]
    del parts[source.randint(1, 4) :]
    return parts, as_basis([MeshPattern(*pattern) for pattern in parts])
