"""The modules that pickles from earlier releases name, and where their classes are now."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_HOMES = {
    "encoding.automaton": {"Automaton": "automata.automaton"},
    "encoding.minimise": {"Transitions": "automata.minimise"},
    "series.root_expression": {
        "AlgebraicRoot": "series.algebraic.root_expression",
        "PowerSum": "series.formulas.power_sum",
    },
    "strategies.specification": {"CayleySpecification": "searching.specification"},
}


class _Forwarder(ModuleType):
    def __getattr__(self, name: str) -> Any:
        home = _HOMES[self.__name__.removeprefix(f"{__package__}.")].get(name)
        if home is None:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__package__}.{home}"), name)


def forward_old_modules() -> None:
    """Nothing is imported until a class is asked for."""
    for old in _HOMES:
        sys.modules[f"{__package__}.{old}"] = _Forwarder(f"{__package__}.{old}")
