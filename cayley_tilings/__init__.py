"""Enumerate pattern-avoiding Cayley permutations, set partitions and matchings.

>>> from cayley_tilings import Av
>>> Av("231, 312, 2121").enumeration(5)
[1, 1, 3, 11, 41, 151]
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cayley_tilings.support.moved import forward_old_modules

if TYPE_CHECKING:
    from cayley_tilings.av import Av
    from cayley_tilings.drawing.charts import plot_distribution, plot_ratios
    from cayley_tilings.errors import (
        CayleyError,
        InvalidInputError,
        LimitError,
        MemoryLimitError,
        MissingExtraError,
        NoAnswerError,
        NotRegularError,
        TimeLimitError,
    )
    from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm
    from cayley_tilings.gridded.tiling import CayleyTiling
    from cayley_tilings.guessing.conjecture import Conjecture, guess
    from cayley_tilings.insertion.automata.automaton import Automaton
    from cayley_tilings.insertion.counters.automaton import CounterAutomaton
    from cayley_tilings.insertion.encoding.configuration import Configuration
    from cayley_tilings.insertion.encoding.insertion_encoding import InsertionEncoding
    from cayley_tilings.insertion.encoding.juxtapositions import Juxtaposition
    from cayley_tilings.insertion.encoding.letters import Letter
    from cayley_tilings.patterns.cayley_perm import CayleyPerm
    from cayley_tilings.patterns.vincular import VincularPattern
    from cayley_tilings.searching.result import CayleySpecification
    from cayley_tilings.searching.scope import CayleyScope
    from cayley_tilings.strategies.packs import CayleyPack
    from cayley_tilings.support.budget import limits
    from cayley_tilings.survey.reporting.results import SurveyResults
    from cayley_tilings.survey.running.run import run_survey

__version__ = "0.2.0"

__all__ = [
    "Automaton",
    "Av",
    "CayleyError",
    "CayleyPack",
    "CayleyPerm",
    "CayleyScope",
    "CayleySpecification",
    "CayleyTiling",
    "Configuration",
    "Conjecture",
    "CounterAutomaton",
    "GriddedCayleyPerm",
    "InsertionEncoding",
    "InvalidInputError",
    "Juxtaposition",
    "Letter",
    "LimitError",
    "MemoryLimitError",
    "MissingExtraError",
    "NoAnswerError",
    "NotRegularError",
    "SurveyResults",
    "TimeLimitError",
    "VincularPattern",
    "guess",
    "limits",
    "plot_distribution",
    "plot_ratios",
    "run_survey",
]

# Names are resolved on first use, since importing comb_spec_searcher takes most of a second.
_MODULES = {
    "Automaton": "insertion.automata.automaton",
    "Av": "av",
    "CayleyPack": "strategies.packs",
    "CayleyPerm": "patterns.cayley_perm",
    "CayleyScope": "searching.scope",
    "CayleySpecification": "searching.result",
    "CayleyTiling": "gridded.tiling",
    "Configuration": "insertion.encoding.configuration",
    "Conjecture": "guessing.conjecture",
    "CounterAutomaton": "insertion.counters.automaton",
    "GriddedCayleyPerm": "gridded.gridded_cayley_perm",
    "InsertionEncoding": "insertion.encoding.insertion_encoding",
    "Juxtaposition": "insertion.encoding.juxtapositions",
    "Letter": "insertion.encoding.letters",
    "SurveyResults": "survey.reporting.results",
    "VincularPattern": "patterns.vincular",
    "guess": "guessing.conjecture",
    "limits": "support.budget",
    "plot_distribution": "drawing.charts",
    "plot_ratios": "drawing.charts",
    "run_survey": "survey.running.run",
}

forward_old_modules()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(
        import_module(f"{__name__}.{_MODULES.get(name, 'errors')}"), name
    )
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
