"""Vatter's method as a strategy."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from comb_spec_searcher import StrategyFactory
from comb_spec_searcher.strategies import EmptyStrategy

from cayley_tilings.drawing.picture import Picture
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded.describe import tracking_lines
from cayley_tilings.gridded.grid import Grid, occupied
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm
from cayley_tilings.gridded.split import Child
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of, stored_tracking, tiling_of
from cayley_tilings.gridded.tracked_statistics import as_statistic, canonical
from cayley_tilings.insertion.encoding import vatter
from cayley_tilings.insertion.encoding.configuration import (
    Configuration,
    start,
    write_configuration,
)
from cayley_tilings.insertion.encoding.configuration_grids import factored_grid
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, checked_encoding
from cayley_tilings.insertion.encoding.regularity import encoding_for, require_regular
from cayley_tilings.patterns.basis import as_basis, require_classical
from cayley_tilings.patterns.cayley_perm import CayleyPerm
from cayley_tilings.patterns.family import checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.strategies.base import Parameters
from cayley_tilings.strategies.first_letter import FirstLetterStrategy
from cayley_tilings.strategies.requirements import RequirementInsertion
from cayley_tilings.support.stored import check_header, header, reading

_CELL = (0, 0)
_OCCUPIED = (occupied((_CELL,)),)


class ConfigurationTiling(CayleyTiling):
    """The factored tiling of a configuration, which remembers the configuration.

    Two are equal only if their configurations are. The search never looks at the tiling; it is
    built when members or maps are asked for.
    """

    def __init__(self, configuration: Configuration, rules: vatter.Rules) -> None:
        self.configuration, self.rules = configuration, rules

    @cached_property
    def _in_slots(self) -> Child:
        c = self.configuration
        return factored_grid(c.encoding, c.word, c.slots, *self.rules)

    @property
    def _grid(self) -> Grid:  # type: ignore[override]
        return self._in_slots.grid

    def is_empty(self) -> bool:
        return not vatter.is_viable(self.configuration, self.rules)

    def is_atom(self) -> bool:
        return False

    def to_jsonable(self) -> dict[str, Any]:
        return {
            "class_module": __name__,
            "comb_class": type(self).__name__,
            **header("tiling"),
            "encoding": self.configuration.encoding,
            "word": list(self.configuration.word),
            "slots": list(self.configuration.slots),
            "basis": [write_word(pattern) for pattern in self.rules.basis],
            "family": self.rules.family,
            **stored_tracking(self),
        }

    @classmethod
    def from_dict(cls, d: dict[str, Any]) -> ConfigurationTiling:
        check_header(d, "tiling")
        with reading("tiling"):
            configuration = Configuration(d["encoding"], CayleyPerm(d["word"]), tuple(d["slots"]))
            family = checked_family(d["family"])
            basis = require_classical(as_basis(d["basis"]), family, "Vatter's method")
            tiling = cls(configuration, vatter.Rules(basis, family))
            if "tracked" in d:
                tiling._tracked = canonical(
                    as_statistic(s, tiling.dimensions) for s in d["tracked"]
                )
            return tiling

    def _picture(self) -> Picture:
        return self.configuration._picture()

    def _written(self, base: int) -> str:
        written = write_configuration(self.configuration, base)
        return "\n".join([written, *tracking_lines(self.tracked)])

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, ConfigurationTiling)
            and (self.configuration, self.rules) == (other.configuration, other.rules)
            and self.tracked == other.tracked
        )

    def __hash__(self) -> int:
        return hash((self.configuration.word, self.configuration.slots))


class VatterInsertion(FirstLetterStrategy):
    """Insert a letter into a configuration, and delete the points that make no difference."""

    def _following(self, tiling: CayleyTiling) -> dict[Letter, CayleyTiling]:
        state = self._configured(tiling)
        if state is None:
            return {}
        return {
            letter: ConfigurationTiling(child, state.rules) if child.slots else tiling_of(Grid(()))
            for letter, child in vatter.transitions(state.configuration, state.rules).items()
        }

    def _maps(self, tiling: CayleyTiling, letter: Letter | None) -> Child:
        state = self._configured(tiling if letter is None else self._following(tiling)[letter])
        return Child(Grid(()), {}, {}) if state is None else state._in_slots

    def _configured(self, tiling: CayleyTiling) -> ConfigurationTiling | None:
        if isinstance(tiling, ConfigurationTiling):
            return tiling if tiling.configuration.encoding == self.encoding else None
        if tiling.dimensions != (1, 1) or grid_of(tiling).requirements != _OCCUPIED:
            return None
        return ConfigurationTiling(start(self.encoding), _rules(tiling))

    def formal_step(self) -> str:
        return "insert a letter and delete reducible points"


class VatterFactory(Parameters, StrategyFactory[CayleyTiling]):
    """Vatter's method for the 1 by 1 tiling of a regular class.

    >>> from cayley_tilings import CayleyPack, CayleyScope
    >>> CayleyScope("123, 132", CayleyPack.horizontal_vatter()).auto_search().get_genf()
    (2*x**2 - 4*x + 1)/((1 - 4*x)*(1 - x))
    """

    parameters = ("encoding",)

    def __init__(self, encoding: EncodingName) -> None:
        self.encoding = checked_encoding(encoding)

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Any]:
        if comb_class.is_empty():
            yield EmptyStrategy()
            return
        if comb_class.is_atom():
            return
        if not isinstance(comb_class, ConfigurationTiling):
            requirements = grid_of(comb_class).requirements
            if comb_class.dimensions != (1, 1) or requirements not in ((), _OCCUPIED):
                raise InvalidInputError("Vatter's method needs the 1 by 1 tiling of a class")
            basis, family = _rules(comb_class)
            require_regular(basis, encoding_for(family, self.encoding), family)
            if not requirements:
                yield RequirementInsertion([GriddedCayleyPerm.point_perm(_CELL)], True)
                return
        yield VatterInsertion(self.encoding)

    def __str__(self) -> str:
        return f"Vatter's method, {self.encoding}"


def _rules(tiling: CayleyTiling) -> vatter.Rules:
    return vatter.Rules(tuple(gridded.patt for gridded in tiling.obstructions), tiling.family)
