"""Enumerate pattern-avoiding Cayley permutations, and related families of words.

>>> from cayley_tilings import Av
>>> Av("231, 312, 2121").enumeration(5)
[1, 1, 3, 11, 41, 151]
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cayley_tilings.support.moved import forward_old_modules

if TYPE_CHECKING:
    from cayley_tilings.av import Av as Av
    from cayley_tilings.comparison import Comparison as Comparison
    from cayley_tilings.comparison import EqualityProof as EqualityProof
    from cayley_tilings.drawing.charts import plot_distribution as plot_distribution
    from cayley_tilings.drawing.charts import plot_ratios as plot_ratios
    from cayley_tilings.errors import CayleyError as CayleyError
    from cayley_tilings.errors import InvalidInputError as InvalidInputError
    from cayley_tilings.errors import LimitError as LimitError
    from cayley_tilings.errors import MemoryLimitError as MemoryLimitError
    from cayley_tilings.errors import MissingExtraError as MissingExtraError
    from cayley_tilings.errors import NoAnswerError as NoAnswerError
    from cayley_tilings.errors import NotRegularError as NotRegularError
    from cayley_tilings.errors import TimeLimitError as TimeLimitError
    from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm as GriddedCayleyPerm
    from cayley_tilings.gridded.tiling import CayleyTiling as CayleyTiling
    from cayley_tilings.guessing.conjecture import Conjecture as Conjecture
    from cayley_tilings.guessing.conjecture import guess as guess
    from cayley_tilings.insertion.automata.automaton import Automaton as Automaton
    from cayley_tilings.insertion.counters.automaton import CounterAutomaton as CounterAutomaton
    from cayley_tilings.insertion.encoding.configuration import Configuration as Configuration
    from cayley_tilings.insertion.encoding.insertion_encoding import (
        InsertionEncoding as InsertionEncoding,
    )
    from cayley_tilings.insertion.encoding.juxtapositions import Juxtaposition as Juxtaposition
    from cayley_tilings.insertion.encoding.letters import Letter as Letter
    from cayley_tilings.insertion.stacks.public import Grammar as Grammar
    from cayley_tilings.learning.learn import LearntBasis as LearntBasis
    from cayley_tilings.learning.learn import learn_basis as learn_basis
    from cayley_tilings.patterns.cayley_perm import CayleyPerm as CayleyPerm
    from cayley_tilings.patterns.mesh import MeshPattern as MeshPattern
    from cayley_tilings.patterns.sequence import IntegerSequence as IntegerSequence
    from cayley_tilings.patterns.vincular import VincularPattern as VincularPattern
    from cayley_tilings.proof import Proof as Proof
    from cayley_tilings.searching.result import CayleySpecification as CayleySpecification
    from cayley_tilings.searching.scope import CayleyScope as CayleyScope
    from cayley_tilings.strategies.packs import CayleyPack as CayleyPack
    from cayley_tilings.support.budget import limits as limits
    from cayley_tilings.survey.reporting.results import SurveyResults as SurveyResults
    from cayley_tilings.survey.running.run import run_survey as run_survey

__version__ = "0.5.0"

# Names are resolved on first use, since importing comb_spec_searcher takes most of a second.
_MODULES = {
    "Automaton": "insertion.automata.automaton",
    "Av": "av",
    "CayleyError": "errors",
    "CayleyPack": "strategies.packs",
    "CayleyPerm": "patterns.cayley_perm",
    "CayleyScope": "searching.scope",
    "CayleySpecification": "searching.result",
    "CayleyTiling": "gridded.tiling",
    "Comparison": "comparison",
    "Configuration": "insertion.encoding.configuration",
    "Conjecture": "guessing.conjecture",
    "CounterAutomaton": "insertion.counters.automaton",
    "Grammar": "insertion.stacks.public",
    "EqualityProof": "comparison",
    "GriddedCayleyPerm": "gridded.gridded_cayley_perm",
    "InsertionEncoding": "insertion.encoding.insertion_encoding",
    "IntegerSequence": "patterns.sequence",
    "InvalidInputError": "errors",
    "Juxtaposition": "insertion.encoding.juxtapositions",
    "LearntBasis": "learning.learn",
    "Letter": "insertion.encoding.letters",
    "LimitError": "errors",
    "MemoryLimitError": "errors",
    "MeshPattern": "patterns.mesh",
    "MissingExtraError": "errors",
    "NoAnswerError": "errors",
    "NotRegularError": "errors",
    "Proof": "proof",
    "SurveyResults": "survey.reporting.results",
    "TimeLimitError": "errors",
    "VincularPattern": "patterns.vincular",
    "guess": "guessing.conjecture",
    "learn_basis": "learning.learn",
    "limits": "support.budget",
    "plot_distribution": "drawing.charts",
    "plot_ratios": "drawing.charts",
    "run_survey": "survey.running.run",
}
if not TYPE_CHECKING:  # A type checker takes the names from the imports above.
    __all__ = list(_MODULES)

forward_old_modules()


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*_MODULES, "__version__"]
