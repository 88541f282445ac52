"""The modules that pickles from earlier releases name, and where their classes are now."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NamedTuple

_PACKAGE = "cayley_tilings."
_HOMES = {
    "automata.automaton": ["insertion.automata.automaton"],
    "automata.minimise": ["insertion.automata.minimise"],
    "counters.automaton": ["insertion.counters.automaton"],
    "counters.table": ["insertion.counters.table"],
    "counters.writing": ["insertion.counters.writing"],
    "encoding.automaton": ["insertion.automata.automaton"],
    "encoding.configuration": ["insertion.encoding.configuration"],
    "encoding.insertion_encoding": ["insertion.encoding.insertion_encoding"],
    "encoding.juxtapositions": ["insertion.encoding.juxtapositions"],
    "encoding.letters": ["insertion.encoding.letters"],
    "encoding.minimise": ["insertion.automata.minimise"],
    "encoding.vatter": ["insertion.encoding.vatter"],
    "gridded.tracking": ["gridded.tracked_statistics"],
    "locks": ["support.locks"],
    "proving.findings": ["support.moved"],
    "proving.proof": ["proof"],
    "searching.first_letter": ["specifications.first_letter"],
    "searching.specification": ["searching.result", "specifications.specification"],
    "searching.tracked_sum": ["specifications.tracked_sum"],
    "series.root_expression": ["series.algebraic.root_expression", "series.formulas.power_sum"],
    "states.variants": ["insertion.states.variants"],
    "strategies.scope": ["searching.scope"],
    "strategies.specification": ["searching.result", "specifications.specification"],
    "survey.results": ["survey.reporting.results"],
}


class Findings(NamedTuple):
    """What a `Proof` of release 0.4.0 holds beside its article. It is only ever unpickled."""

    counting: Any
    method: Any
    function: Any
    induced: Any


class _Forwarder(MetaPathFinder, Loader):
    """Asked last, so only for a module that is gone. It makes one that forwards every name."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_old = any(f"{_PACKAGE}{old}.".startswith(f"{name}.") for old in _HOMES)
        return ModuleSpec(name, self, is_package=True) if is_old else None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_forwarded, module.__name__)


def _forwarded(old: str, name: str) -> Any:
    for home in _HOMES.get(old.removeprefix(_PACKAGE), ()):
        if not name.startswith("__") and hasattr(module := import_module(_PACKAGE + home), name):
            return getattr(module, name)
    raise AttributeError(f"module {old!r} has no attribute {name!r}")


def forward_old_modules() -> None:
    sys.meta_path.append(_Forwarder())
