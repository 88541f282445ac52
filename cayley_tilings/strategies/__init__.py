"""The strategies, for building packs of one's own."""

import warnings

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    import comb_spec_searcher  # noqa: F401

from cayley_tilings.strategies.counters import CounterVerification
from cayley_tilings.strategies.factors import Factoring
from cayley_tilings.strategies.fusion import Fusion, FusionFactory, OuterRowPlacementFactory
from cayley_tilings.strategies.inferral import (
    BoundarySeparation,
    ObstructionInferral,
    ObstructionTransitivity,
    RowColumnSeparation,
)
from cayley_tilings.strategies.insertion import Insertion, InsertionFactory
from cayley_tilings.strategies.placements import (
    Placement,
    PointPlacementFactory,
    RowAndColumnPlacementFactory,
)
from cayley_tilings.strategies.requirements import (
    CellInsertionFactory,
    PartInsertionFactory,
    RequirementInsertion,
)
from cayley_tilings.strategies.symmetries import Reflection
from cayley_tilings.strategies.tracking import (
    AddTracking,
    AddTrackingFactory,
    MoveTracking,
    TrackedAtom,
)
from cayley_tilings.strategies.vatter import VatterFactory
from cayley_tilings.strategies.verification import RegularVerification

__all__ = [
    "AddTracking",
    "AddTrackingFactory",
    "BoundarySeparation",
    "CellInsertionFactory",
    "CounterVerification",
    "Factoring",
    "Fusion",
    "FusionFactory",
    "Insertion",
    "InsertionFactory",
    "MoveTracking",
    "ObstructionInferral",
    "ObstructionTransitivity",
    "OuterRowPlacementFactory",
    "PartInsertionFactory",
    "Placement",
    "PointPlacementFactory",
    "Reflection",
    "RegularVerification",
    "RequirementInsertion",
    "RowAndColumnPlacementFactory",
    "RowColumnSeparation",
    "TrackedAtom",
    "VatterFactory",
]
