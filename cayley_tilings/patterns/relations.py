"""Martinez and Savage's triples of relations, such as `(>,!=,>)`.

A word e avoids the triple (r, s, t) if there are no i < j < k with e_i r e_j, e_j s e_k and
e_i t e_k. The relation `-` always holds.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import ClassicalBasis
from cayley_tilings.patterns.cayley_perm import CayleyPerm
from cayley_tilings.support.arguments import shown

RELATIONS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
    "-": lambda left, right: True,
}
_OTHER_SPELLINGS = {
    "<": (r"\lt",),
    ">": (r"\gt",),
    "<=": ("≤", "⩽", r"\le", r"\leq", r"\leqslant"),
    ">=": ("≥", "⩾", r"\ge", r"\geq", r"\geqslant"),
    "=": ("==",),
    # Text copied from a PDF has the stroke as a character of its own.
    "!=": ("≠", "=\u0338", "\u0338=", "<>", r"\ne", r"\neq", r"\not="),
    "-": ("\u2212", "\u2013", "\u2014", "--"),
}
_RELATION_SPELT = {
    spelling: relation
    for relation, others in _OTHER_SPELLINGS.items()
    for spelling in (relation, *others)
}


def basis_of_triple(first: str, second: str, third: str) -> ClassicalBasis:
    """The patterns of size 3 that satisfy three of the `RELATIONS`, in increasing order.

    >>> print(*basis_of_triple(">", "!=", ">"))
    201 210
    """
    r, s, t = RELATIONS[first], RELATIONS[second], RELATIONS[third]
    patterns = CayleyPerm.of_length(3)
    return tuple(sorted(e for e in patterns if r(e[0], e[1]) and s(e[1], e[2]) and t(e[0], e[2])))


def triple_in(text: str) -> list[str] | None:
    r"""The three `RELATIONS` between round brackets, or None if the text is of another kind.

    >>> triple_in(r"(\geq, -, {>})"), triple_in("(<12>, 21)")
    (['>=', '-', '>'], None)
    """
    inside = re.fullmatch(r"\(([^0-9()]*)\)", text)
    parts = re.sub(r"[\s{}]", "", inside[1]).split(",") if inside else []
    if not any(part in _RELATION_SPELT for part in parts):
        return None
    for part in parts:
        if part not in _RELATION_SPELT:
            raise InvalidInputError(
                f"{shown(part)} in {shown(text)} is not a relation; they are {' '.join(RELATIONS)}"
            )
    if len(parts) != 3:
        raise InvalidInputError(f"{shown(text)} is not a triple of relations, as (>,!=,>) is")
    return [_RELATION_SPELT[part] for part in parts]
