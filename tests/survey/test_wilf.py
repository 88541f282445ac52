"""Wilf classes that rest on theorems and on automata, and how the exports cite them."""

import csv
import json

import pytest

from cayley_tilings import InvalidInputError, SurveyResults
from cayley_tilings.survey.running.worker import Task, _solve
from tests.reference import DATA
from tests.survey.helpers import NASTY

SAMPLE = DATA / "stored" / "survey-4-theorems.jsonl"


def names(groups):
    return [["_".join(record["basis"]) for record in group] for group in groups]


@pytest.fixture
def results():
    return SurveyResults.load(SAMPLE)


def test_classes_with_no_formula_are_joined(results):
    assert names(results.wilf_classes()) == names(results.wilf_classes(recurrences=True))
    assert names(results.wilf_classes(theorems=True)) == [
        ["<11>_123"],
        ["1234", "1432"],
        ["112_1234", "112_2134"],
    ]
    assert names(results.agreeing_classes()) == [["112_1234", "112_2134", "112_3214"]]


def test_a_worker_stores_the_shapes_of_the_sample(results):
    record = _solve(Task(["112", "2134"], "cayley", 3, 0, 600, None))
    (stored,) = (r for r in results if r["basis"] == ["112", "1234"])
    assert set(record["automaton_shapes"]) & set(stored["automaton_shapes"])


def test_every_export_cites(results):
    cells = {r["basis"]: r["rests_on"] for r in csv.DictReader(results.to_csv().splitlines())}
    assert "Mansour" in cells["Av(1432)"] and "Mansour" in cells["Av(1234)"]
    assert "count alike" in cells["Av(112, 2134)"] and "F(x/(1 + x))" in cells["Av(<11>, 123)"]
    assert not cells["Av(112, 3214)"]
    for text in (results.to_latex(), results._repr_html_(), results.to_html()):
        assert "Mansour" in text and "count alike" in text and "F(x/(1 + x))" in text


def test_the_atlas_opens_a_wilf_class_with_no_formula(results, browser):
    results[1]["theorems"][0]["statement"] = NASTY
    script = """<script>byId("headings").children[2].click();
        for (const row of document.querySelectorAll("tr.class")) row.click();
        document.querySelector("h1").append(byId("rows").textContent);</script></body>"""
    page = browser(results.to_html().replace("</body>", script)).partition("<form")[0]
    assert page.count("Why they are equivalent") == 4 and page.count("Rests on") == 2
    assert "<title>run" not in page and "&lt;/script&gt;" in page


@pytest.mark.parametrize(
    "damage", [{"terms": [1, 1, 4]}, {"theorems": [{"statement": 1}]}, {"automaton_shapes": [1]}]
)
def test_damage_is_refused(damage, path):
    header, *lines = map(json.loads, SAMPLE.read_text(encoding="utf-8").splitlines())
    changed = [{**r, **damage} if r["basis"] == ["1432"] else r for r in lines]
    path.write_text("\n".join(map(json.dumps, [header, *changed])), encoding="utf-8")
    with pytest.raises(InvalidInputError, match="damaged"):
        SurveyResults.load(path).to_csv()
