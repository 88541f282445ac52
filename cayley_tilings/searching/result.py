"""The specification that a search returns. It can be read back, so it knows every strategy."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import cayley_tilings.strategies
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.specifications.specification import Specification
from cayley_tilings.strategies.vatter import ConfigurationTiling, VatterInsertion

_PUBLIC = [kind for kind in vars(cayley_tilings.strategies).values() if isinstance(kind, type)]
_STORED = (CayleyTiling, ConfigurationTiling, VatterInsertion, *_PUBLIC)


class CayleySpecification(Specification):
    """A productive `CombinatorialSpecification`, solved by exact elimination.

    >>> from cayley_tilings import Av
    >>> spec = Av("211, 312").specification()
    >>> spec.minimal_polynomial()
    2*F**2*x + F*(-x - 1) + 1
    """

    @classmethod
    def from_dict(cls, d: dict[str, Any], strategies: Iterable[type] = ()) -> CayleySpecification:
        """The inverse of `to_jsonable`. Every rule is worked out again, and nothing that the data
        names is imported: list the classes of your own strategies in `strategies`."""
        return super().from_dict(d, (*_STORED, *strategies))  # type: ignore[no-any-return]
