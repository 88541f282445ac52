"""One of each kind of object that a user can hold. A release pickles these once, as a sample."""

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyPerm,
    CayleyTiling,
    GriddedCayleyPerm,
    InsertionEncoding,
    InvalidInputError,
    Juxtaposition,
    NotRegularError,
    SurveyResults,
    TimeLimitError,
    VincularPattern,
    guess,
)
from tests.reference import DATA, HARE

_VERTICAL = InsertionEncoding("vertical")
OBJECTS = {
    "class": lambda: Av(HARE),
    "vincular class": lambda: Av("1-23", "modified"),
    "word": lambda: CayleyPerm.from_string("31232"),
    "vincular pattern": lambda: VincularPattern.from_string("1-23"),
    "gridded word": lambda: GriddedCayleyPerm((0, 1), [(0, 0), (1, 1)]),
    "tiling": lambda: CayleyTiling.from_string("123").track_columns([0]),
    "encoding": lambda: _VERTICAL,
    "letters": lambda: _VERTICAL.encode("31232"),
    "configuration": lambda: _VERTICAL.configuration("2◇21◇"),
    "evolution": lambda: _VERTICAL.evolution("31232"),
    "juxtapositions": lambda: list(Juxtaposition.all("vertical")),
    "automaton": lambda: Av(HARE).automaton("vertical"),
    "counter automaton": lambda: Av("123").counter_automaton(),
    "counter moves": lambda: Av("321").counter_automaton().moves("B"),
    "specification": lambda: Av("21").specification(),
    "pack": lambda: CayleyPack.point_placements().make_fusion(),
    "recurrence": lambda: Av(HARE).recurrence(),
    "polynomial recurrence": lambda: Av("123").recurrence(),
    "closed form": lambda: Av("123_132").closed_form(),
    "sum over roots": lambda: Av(HARE).closed_form(),
    "algebraic root": lambda: Av("111_112_213").generating_function(),
    "asymptotics": lambda: Av("123").asymptotics(),
    "conjecture": lambda: guess(Av("111").enumeration(30)),
    "algebraic conjecture": lambda: guess(Av("123").enumeration(40)),
    "heatmap": lambda: Av("21").heatmap(2, 1, seed=1),
    "survey": lambda: SurveyResults.load(DATA / "stored" / "survey-2.jsonl"),
    "errors": lambda: [InvalidInputError("a"), NotRegularError("b"), TimeLimitError("c")],
}
