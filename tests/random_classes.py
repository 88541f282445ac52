"""Seeded bases that mix vincular and classical patterns."""

import random

from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.vincular import VincularPattern
from tests import brute_force


def random_class(seed, most_patterns=3, longest=4):
    """A basis for `brute_force.vincular_members`, and the same one as the package reads it."""
    source, parts = random.Random(seed), []
    for _ in range(source.randint(1, most_patterns)):
        size = source.choice([2, 3, 3, 3, 3, 3, longest, longest, longest, longest])
        word = brute_force.standard(source.choices(range(size + 1), k=size))
        parts.append((word, tuple(index for index in range(1, size) if source.random() < 0.4)))
    return tuple(parts), as_basis([VincularPattern(*pattern) for pattern in parts])
