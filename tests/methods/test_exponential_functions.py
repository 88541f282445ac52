"""An exponential function that a proof gives reaches every place where results are shown."""

import csv
import io
import json
import pickle

import pytest
import sympy
from sympy import exp, factorial, log

from cayley_tilings import Av, InvalidInputError, NoAnswerError, SurveyResults
from cayley_tilings.survey import records
from cayley_tilings.survey.running import worker
from cayley_tilings.survey.running.store import Store
from tests.reference import DATA

SAMPLE = DATA / "stored" / "survey-4-exponential.jsonl"
x, n = sympy.symbols("x n")


def test_the_library():
    partitions, carlitz = Av([], "rgf"), Av("<11>")
    assert partitions.exponential_generating_function() == exp(exp(x) - 1)
    with pytest.raises(NoAnswerError, match="entire"):
        partitions.asymptotics()
    assert partitions.count(400) == sympy.bell(400)
    assert carlitz.exponential_generating_function().diff(x) == 1 / (2 - exp(x)) ** 2
    assert sympy.simplify(carlitz.asymptotics() * 4 * log(2) ** (n + 1) / factorial(n)) == 1
    with pytest.raises(NoAnswerError, match="order 1"):
        carlitz.closed_form()


def test_a_class_keeps_its_recurrence(cli):
    av = Av("112")
    assert av.asymptotics() == n * factorial(n) / 2
    assert str(av.recurrence()) == "a(n) = (n + 1)a(n-1) for n >= 2"
    record = json.loads(cli("count", "112", "--json").out)
    assert record["induction"] and record["exponential_minimal_polynomial"]
    assert record["closed_form"] == {"expression": "factorial(n + 1)/2", "start": 1}
    assert record["asymptotics"] == "a(n) ~ 1/2 * n! * n"
    article = " ".join(str(av.proof()).split())
    assert "factorial(n + 1)/2" in article and "Euclid's algorithm on the two" not in article


def test_count_and_the_article(cli, overfull):
    out = cli("count", "<11>", "-n", 4).out
    assert "exponential generating function: E'(x) = 1/(2 - e^x)^2, where E(0) = 1\n" in out
    assert "asymptotics: a(n) ~ 1/(4*log(2)) * n! * (1/log(2))^n\n" in out
    assert "proved by substitution" in out and "to try next" not in out
    out = cli("count", "<11>", "-n", 4, "--latex").out
    assert r"E'(x) = \frac{1}{(2 - e^x)^{2}}" in out and r"\sim" in out and overfull(out) == []
    out = cli("count", "Av()", "--family", "rgf", "-n", 4).out
    assert "exp(e^x - 1)\n" in out and "asymptotics: this program proved none; " in out
    article = " ".join(str(Av("<11>").proof()).split())
    assert "y'(x) = 1/(2 - e^x)^2" in article and "a(n) ~ 1/(4*log(2))" in article


def test_guess_marks_it_as_proved():
    found = Av([], "rgf").guess(20)
    assert "proved exponential generating function, so no guess is needed" in str(found)
    stored = pickle.loads(pickle.dumps(found)).to_jsonable()["proved_exponential_function"]
    assert stored["exponential_generating_function"] == "exp(exp(x) - 1)"


def survey(path, bases, size=7):
    """As `run_survey`, but in this process. It gives the file's version after each class."""
    head = records.Header(
        {"family": "inversion", "size": size, "search_seconds": 1}, len(bases), []
    )
    keys = [records.key_of({"basis": basis, "family": "inversion"}) for basis in bases]
    versions = []
    with Store(path, head, keys) as store:
        for key, basis in zip(keys, bases, strict=True):
            if key not in store.keys:
                store.add(key, worker._solve(worker.Task(basis, "inversion", size, 1, 600, None)))
            versions.append(json.loads(path.read_text().splitlines()[0])["version"])
    return versions


def test_a_survey_takes_version_4_when_it_needs_it_and_keeps_it(tmp_path):
    path, bases = tmp_path / "results.jsonl", [["001"], ["011"]]
    assert survey(path, bases) == [3, 4]
    assert survey(path, bases) == [4, 4]
    found = SurveyResults.load(path)[1]
    assert found["exponential_generating_function"] == "exp(exp(x) - 1)"
    path.write_text(path.read_text().replace('"version": 4', '"version": 3'))
    with pytest.raises(InvalidInputError, match="no recurrence"):
        SurveyResults.load(path)


def test_the_exports_of_a_stored_survey(pdflatex):
    results = SurveyResults.load(SAMPLE)
    rows = {row["basis"]: row for row in csv.DictReader(io.StringIO(results.to_csv()))}
    assert rows["Av(011)"]["answer"] == "with only an exponential generating function"
    assert rows["Av(011)"]["wilf_class"] == rows["Av(010, 101)"]["wilf_class"] != ""
    assert rows["Av(010, 021)"]["closed_form"] == "a(n) = binomial(2*n, n)/(n + 1) for n >= 0"
    assert results.agreeing_classes() == []
    assert r"E = \exp(e^{x} - 1)" in results.to_latex()
    pdflatex(results.to_latex())
    assert "binomial(2*n, n)" in results.to_html()


def test_the_atlas_shows_the_function(browser):
    assert "<mi>exp</mi>" in browser(SurveyResults.load(SAMPLE).to_html())


def test_functions_in_other_words_are_neither_joined_nor_told_apart():
    results = SurveyResults.load(SAMPLE)
    one, other = (dict(r) for r in results if r["exponential_generating_function"])
    other["exponential_generating_function"] = "exp(exp(x))/exp(1)"
    results = SurveyResults(results.settings, [one, other])
    assert results.wilf_classes(recurrences=True) == []
    assert len(results.agreeing_classes()) == 1 and "exp(exp(x) - 1)" in results.to_html()
