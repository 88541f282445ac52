"""Stored files stay readable, and damaged or hostile input gives only our own errors.

The samples in data/stored are never regenerated: a new format version adds new ones.
"""

import json
import sys
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from cayley_tilings import (
    Automaton,
    Av,
    CayleyError,
    CayleySpecification,
    CayleyTiling,
    CounterAutomaton,
    InsertionEncoding,
    InvalidInputError,
    SurveyResults,
    limits,
    strategies,
)
from cayley_tilings.learning.examples import read_words
from cayley_tilings.support.stored import VERSIONS
from cayley_tilings.survey.reading.basis_file import read_bases
from tests import brute_force
from tests.reference import DATA, HARE, HARE_TERMS

STORED = DATA / "stored"
SPECIFICATIONS = {
    "1-insertion": ("123_132", "cayley"),
    "1-vatter": ("21", "cayley"),
    "1-placements": ("112_212_213", "cayley"),
    "1-boundary": ("132_231", "cayley"),
    "1-symmetries": ("11_123_321", "cayley"),
    "1-transitivity": ("11_123_132", "cayley"),
    "1-matching": ("1212", "matching"),
    "2-fusion": ("321", "cayley"),
    "2-counters": ("123", "cayley"),
    "2-slots": ("11_321", "cayley"),
    "2-point-row": ("121_213", "cayley"),
}


def sample(name):
    return json.loads((STORED / f"{name}.json").read_text())


@pytest.mark.parametrize("name", SPECIFICATIONS)
def test_stored_specifications(name):
    data, (basis, family) = sample(f"specification-{name}"), SPECIFICATIONS[name]
    specification = CayleySpecification.from_dict(data)
    assert [specification.count_objects_of_size(n) for n in range(7)] == brute_force.terms(
        basis, 6, family
    )
    assert specification.to_jsonable() == data == sample(f"specification-{name}")


def test_stored_tracking():
    specification = CayleySpecification.from_dict(sample("specification-2-tracking"))
    assert specification.to_jsonable() == sample("specification-2-tracking")
    assert [specification.get_terms(n) for n in (1, 4)] == [{(1, 1): 1}, {(1, 4): 1}]
    tiling = CayleyTiling.from_string("123").place_point_in_cell((0, 0), "up")
    assert CayleyTiling.from_dict(sample("tiling-2")) == tiling.track_columns([0, 2]).track_rows(
        [0]
    )
    assert tiling.to_jsonable()["version"] == 1 and "tracked" not in tiling.to_jsonable()


def test_the_samples_hold_every_strategy():
    text = "".join(path.read_text() for path in STORED.glob("specification-*.json"))
    for name in (*strategies.__all__, "ReverseRule", "VatterInsertion"):
        assert name.endswith("Factory") or f'"{name}"' in text, name


def test_stored_automaton_tiling_and_survey():
    assert Automaton.from_dict(sample("automaton-1")) == Av(HARE).automaton("vertical")
    tiling = InsertionEncoding("vertical").configuration("2◇21◇").tiling("123")
    assert CayleyTiling.from_dict(sample("tiling-1")) == tiling
    results = SurveyResults.load(STORED / "survey-1.jsonl")
    assert len(results) == 7 and results[-1]["terms"] == HARE_TERMS


@pytest.mark.parametrize(
    ("name", "basis", "family"),
    [
        ("automaton-3", "11, 21@0:4, 123, 132", "cayley"),
        ("counter_automaton-2-alphabet", "<11>", "cayley"),
        ("counter_automaton-2-ascent", "102", "ascent"),
        ("counter_automaton-2-inversion", "021", "inversion"),
        ("counter_automaton-2-mesh", "11, 123@0:0", "cayley"),
    ],
)
def test_stored_meshes_and_alphabets(name, basis, family):
    data = sample(name)
    automaton = (CounterAutomaton if "counter" in name else Automaton).from_dict(data)
    assert automaton.to_jsonable() == data and f"-{data['version']}" in name
    av, image = Av(basis, family), Av(automaton.basis, family)
    assert image.enumeration(6) == av.enumeration(6)
    read = tuple if data["encoding"] == "alphabet" else InsertionEncoding("horizontal").encode
    for word in (word for size in range(1, 6) for word in Av([], family).of_length(size)):
        assert automaton.accepts(read(word)) == (word in image)


def test_a_stored_survey_of_ascent_sequences():
    results = SurveyResults.load(STORED / "survey-3-ascent.jsonl")
    assert [(record["basis"], record["terms"][8]) for record in results] == [
        (["021"], 1430),
        (["100"], 2410),
        (["10@1:0"], Av("10@1:0", "ascent").count(8)),
    ]
    assert "10@1:0" in results.to_html()


def test_a_record_that_was_stopped_before_its_minimal_polynomial(tmp_path):
    head, *records = map(json.loads, (STORED / "survey-3.jsonl").read_text().splitlines())
    stopped = [{**record, "minimal_polynomial": None} for record in records]
    (tmp_path / "r").write_text("".join(json.dumps(line) + "\n" for line in [head, *stopped]))
    assert any(record["generating_function"] for record in stopped)
    results = SurveyResults.load(tmp_path / "r")
    assert len(results) == len(records) and results.to_html() and results.to_latex()


READERS = {
    "automaton-1": lambda data: Automaton.from_dict(data).generating_function(),
    **dict.fromkeys(("tiling-1", "tiling-2"), lambda data: str(CayleyTiling.from_dict(data))),
    **dict.fromkeys(
        (
            f"specification-{name}"
            for name in ("1-placements", "1-vatter", "1-symmetries", "2-tracking")
        ),
        lambda data: CayleySpecification.from_dict(data).count_objects_of_size(5),
    ),
}


@pytest.mark.parametrize("name", READERS)
def test_a_newer_version_is_refused(name):
    newer = VERSIONS[name.partition("-")[0]] + 1
    with pytest.raises(InvalidInputError, match=f"version {newer}"):
        READERS[name]({**sample(name), "version": newer})


def test_loading_imports_nothing_that_the_file_names():
    text = json.dumps(sample("specification-1-placements"))
    for module in ("cayley_tilings.gridded.tiling", "cayley_tilings.strategies.factors"):
        with pytest.raises(InvalidInputError, match="unknown class"):
            CayleySpecification.from_dict(json.loads(text.replace(module, "this")))
    CayleySpecification.from_dict(
        json.loads(text.replace("comb_spec_searcher.strategies.rule", "this"))
    )
    assert "this" not in sys.modules


JUNK = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 4)
    | st.sampled_from([10**30, 1.5, "", "rgf", "f(1,0)"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=4,
)


@st.composite
def damaged(draw, data):
    """The data with one value, at a random depth, deleted, replaced or copied from a neighbour."""
    random = draw(st.randoms(use_true_random=True))
    data = parent = json.loads(json.dumps(data))
    while True:
        keys = list(parent) if isinstance(parent, dict) else list(range(len(parent)))
        key = "rules" if "rules" in keys and random.random() < 0.8 else random.choice(keys)
        if not isinstance(parent[key], (dict, list)) or not parent[key] or random.random() < 0.15:
            break
        parent = parent[key]
    parent[key] = draw(JUNK) if random.random() < 0.7 else parent[random.choice(keys)]
    if random.random() < 0.2:
        del parent[key]
    return data


@pytest.mark.parametrize("name", READERS)
def test_damaged_json(name):
    refused = []

    @settings(max_examples=200)
    @given(damaged(sample(name)))
    def check(data):
        try:
            with limits(timeout=10):
                answer = READERS[name](data)
        except CayleyError:
            refused.append(data)
        else:
            # A specification is worked out again, so what loads is still right about its root.
            if name.startswith("specification"):
                assert answer == len(
                    list(CayleySpecification.from_dict(data).root.objects_of_size(5))
                )

    check()
    assert len(refused) > 100


@pytest.mark.parametrize("name", ["survey-1.jsonl", "survey-3.jsonl", "survey-4-exponential.jsonl"])
def test_damaged_surveys(tmp_path, name):
    lines = [json.loads(line) for line in (STORED / name).read_text().splitlines()]

    @settings(max_examples=120)
    @given(damaged(lines))
    def check(data):
        (tmp_path / "r").write_text("".join(json.dumps(line) + "\n" for line in data))
        with suppress(InvalidInputError):
            results = SurveyResults.load(tmp_path / "r")
            assert all((results.to_csv(), results.to_latex(), results.to_html(), str(results)))

    check()


PIECES = [
    *"0123456789,;_ ()[]{}$\\-|◇ε\"'#\n\t\0²٣é",
    "Av",
    "12",
    "21",
    "f(1,1)",
    "m(1,0)",
    "l_{1,0}",
    *("basis", "I_n", " and ", "{bar 1}", "@", ":", "<", ">", "(<,-,=)"),
]


def read_or_none(read, text):
    """Only the first reading may refuse: what we write must be read back."""
    try:
        return read(text)
    except InvalidInputError:
        return None


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=9))
@example("I_n(000)")
@example("1-23, 3{bar 5}241")
@example("l(1,1) f(1,0)")
@example("◇1◇")
def test_any_text(text):
    if (av := read_or_none(Av, text)) is not None:
        assert Av(str(av)) == av
        assert read_bases(str(av).encode(), "f", len) == [av.basis]
    assert read_or_none(lambda text: read_bases(text.encode(), "f", len), text) != []
    read_or_none(lambda text: read_words(text, "f", len), text)
    for encoding in map(InsertionEncoding, ("vertical", "horizontal")):
        if (word := read_or_none(encoding.decode, text)) is not None:
            assert encoding.decode(encoding.encode(word)) == word
        if (stage := read_or_none(encoding.configuration, text)) is not None:
            assert encoding.configuration(str(stage)) == stage
