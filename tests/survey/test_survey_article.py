"""One article for all the classes of a survey."""

import re

import pytest

from cayley_tilings import InvalidInputError, SurveyResults, run_survey
from cayley_tilings.proving.document import Heading, Table
from cayley_tilings.survey.reporting.article import document
from tests import brute_force
from tests.survey.helpers import NASTY


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("article") / "results.jsonl"
    bases = ["12", "123", "123_132", "231", "1324"]
    run_survey(bases, path, n=6, search=0.01, workers=1)
    return path


def written(results):
    return document(results._rows(), results.settings["family"], results._unfinished())


def test_what_is_shared_is_said_once_and_each_class_is_proved(stored, overfull):
    results = SurveyResults.load(stored)
    results[0].update(generating_function=NASTY, note=NASTY)
    article = written(results)
    text = " ".join(article.text().split())
    assert text.count("Theorem. ") == 4 and "For 1 we have no proof" in text
    for once in ("A pattern is a word", "A tiling is a grid", "is a divided difference"):
        assert text.count(once) == 1, once
    assert "script" not in text and Heading(r"$\mathrm{Av}(1324)$", 2) not in article.blocks
    assert overfull(article.latex(fragment=True)) == []

    (table,) = (block for block in article.blocks if isinstance(block, Table))
    rows = {tuple(re.sub("[$;]", "", p.text) for p in row[1]): row for row in table.rows}
    assert len(rows) == len({tuple(record["terms"]) for record in results})
    assert rows["123", "231"][3][0].text == f"${4 + 2 * 2**0.5:.5f}$"
    assert rows["1324",][0][0].text == "" and rows["1324",][2][0].text.startswith("No proof")
    for bases, row in rows.items():
        terms = [int(term) for term in re.findall(r"\d+", row[2][-1].text)]
        assert all(terms[:6] == brute_force.terms(b.replace(", ", "_"), 5) for b in bases)


def test_an_equality_without_formulas_is_mentioned_and_not_numbered(stored):
    rows = SurveyResults.load(stored)._rows()
    first, unproved = rows[0], next(row for row in rows if row.record["proof"] is None)
    text = document([first, unproved._replace(wilf_class=1)], "cayley", "").text()
    assert "apart from this article, that Av(12) has the same" in " ".join(text.split())


def test_a_record_is_not_trusted(stored):
    results = SurveyResults.load(stored)
    regular = [record for record in results if record["proof"] == "automaton"]
    first, last = regular[0], regular[-1]
    for damaged in (
        [{**first, "terms": [1, 1, 3, 10]}],
        [first, {**last, "minimal_polynomial": first["minimal_polynomial"]}],
    ):
        with pytest.raises(InvalidInputError, match="damaged"):
            SurveyResults(results.settings, damaged).to_article()


def test_the_commands(cli, tmp_path):
    results, target = tmp_path / "results.jsonl", tmp_path / "a.tex"
    assert cli("survey", "--shape", 2, "-j", 1, "-o", results, "--article", target).status == 0
    assert r"\usepackage{amsmath,tikz,longtable}" in target.read_text()
    assert cli("report", results, "--article", target, "--fragment").status == 0
    assert target.read_text() == SurveyResults.load(results).to_article(fragment=True)
    assert "documentclass" not in target.read_text()
    status, _, err = cli("report", results, "--fragment")
    assert status == 2 and "--fragment needs --article" in err
    target.write_text("my paper")
    assert cli("report", results, "--article", target).status == 2
    assert target.read_text() == "my paper"
