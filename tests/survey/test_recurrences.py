import csv
import json
from math import comb

import pytest

from cayley_tilings import Av, InvalidInputError, SurveyResults, __version__, run_survey
from cayley_tilings.series.algebraic.function import polynomial_of
from cayley_tilings.survey.reporting.formulas import polynomial_in
from tests.survey.helpers import NASTY, STORED, lines, statuses

SECOND, THIRD = (STORED.with_name(f"survey-{version}.jsonl") for version in (2, 3))


def named(results):
    return {"_".join(record["basis"]): record for record in results}


def by_induction(name, polynomials, first, terms):
    """A record like that of Av(112), with another sequence."""
    found = {"recurrence": "", "polynomials": polynomials, "start": len(first)}
    found["initial_terms"] = first
    model = named(lines(THIRD))["112"]
    nothing = dict.fromkeys(("exponential_generating_function", "exponential_minimal_polynomial"))
    return {**model, **nothing, "basis": [name], "terms": terms, "induction": found}


def with_function(name, polynomial, branch, terms):
    changes = {"basis": [name], "minimal_polynomial": polynomial, "branch": branch, "terms": terms}
    return {**named(lines(THIRD))["123"], **changes}


def groups(*records):
    results = SurveyResults({"family": "cayley", "size": 2}, records)
    return sorted(sorted(statuses(group)) for group in results.wilf_classes(recurrences=True))


def test_the_sample_of_version_3_opens_whole():
    results = SurveyResults.load(THIRD)
    added = dict.fromkeys(("closed_form", "theorems", "automaton_shapes"))
    assert named(results) == named({**record, **added} for record in lines(THIRD))
    assert ["112", "121"] in [[*statuses(g)] for g in results.wilf_classes(recurrences=True)]
    assert all(r["minimal_polynomial"] for group in results.wilf_classes() for r in group)


def test_wilf_classes_are_decided_for_all_sizes():
    catalan = [comb(2 * n, n) // (n + 1) for n in range(201)]
    powers = [1, *(2**n for n in range(200))]
    start = [1, 1, 2]
    assert groups(
        with_function("11", "x*F**2 - F + 1", [1], start),
        by_induction("12", [[1, 1], [2, -4]], [1], start),
        # Two steps of the same recurrence at once.
        by_induction("21", [[0, 1, 1], [], [-12, 32, -16]], [1, 1], start),
        by_induction("111", [[1]], catalan, start),
        with_function("112", "(1 - 2*x)*F - (1 - x)", None, start),
        by_induction("121", [[1], [-2]], [1, 1], start),
        by_induction("122", [[1], [-2]], [*powers, 5], start),
        by_induction("211", [[1], [-3]], powers, start),
        by_induction("212", [[1], [0, -1]], [1], start),
        by_induction("221", [[1], [], [0, 1, -1]], [1, 1], start),
    ) == [["11", "12", "21"], ["111"], ["112", "121"], ["122"], ["211"], ["212", "221"]]


def test_stored_polynomials_are_parsed():
    for record in (*lines(THIRD), *lines(STORED)):
        if record["minimal_polynomial"]:
            function = Av(record["basis"])._counting().function()
            assert polynomial_in(record["minimal_polynomial"]) == polynomial_of(function)
    for text in (NASTY, "", "F +", "x", "F + F", "F**9999", "0*F", "(1 - x)**2*F"):
        assert polynomial_in(text) is None


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"polynomials": [[1], [-1, -2]]}, "contradicts the terms"),
        ({"initial_terms": [1, 2]}, "contradicts the terms"),
        ({"polynomials": [[-500, 1], [500, 499, -1]]}, "leading coefficient"),
        ({"polynomials": [[], [1]]}, "leading coefficient"),
        ({"polynomials": []}, "leading coefficient"),
        ({"polynomials": [[1], ["-1", -1]]}, "whole numbers"),
        ({"polynomials": "__import__('os')"}, "whole numbers"),
        ({"initial_terms": [1, 1.0]}, "whole numbers"),
        ({"initial_terms": [], "start": 0}, "number of initial terms"),
        ({"start": 1}, "number of initial terms"),
    ],
)
def test_a_damaged_recurrence_is_refused(cli, path, change, cause):
    record = named(lines(THIRD))["112"]
    record["induction"].update(change)
    path.write_text(f"{THIRD.read_text().splitlines()[0]}\n{json.dumps(record)}\n")
    with pytest.raises(InvalidInputError, match=f"line 2: .*damaged.*{cause}"):
        SurveyResults.load(path)
    assert cli("report", path).status == 2


def test_exports(overfull):
    results = SurveyResults.load(THIRD)
    rows = {row["basis"]: row for row in csv.DictReader(results.to_csv().splitlines())}
    one, other = rows["Av(112)"], rows["Av(121)"]
    assert one["recurrence_by_induction"] == "a(n) = (n + 1)a(n-1) for n >= 2, after 1, 1"
    assert one["wilf_class"] == other["wilf_class"] != one["agrees_on_terms"] == ""
    assert rows["Av(111)"]["exponential_generating_function"] == "2/(2 - 2*x - x**2)"
    assert rows["Av(112, 122)"]["wilf_class"] == ""
    table = results.to_latex()
    assert r"E = \frac{2}{2 - 2x - x^{2}}" in table and "a_{n} = (n + 1)a_{n-1}" in table
    results[1].update(exponential_generating_function=NASTY)
    assert NASTY not in results.to_html() + results._repr_html_()
    assert overfull(table + results.to_latex()) == []


@pytest.mark.usefixtures("in_process")
@pytest.mark.usefixtures("without_grammars")
def test_a_survey_of_version_2_is_continued_and_loses_no_proof(path):
    header, *old = map(json.loads, SECOND.read_text().splitlines())
    named(old)["1324"].update(proof="specification", method="specification")  # By a long search.
    path.write_text("".join(json.dumps(line) + "\n" for line in (header, *old)))
    before = named(SurveyResults.load(path))
    bases = [record["basis"] for record in before.values()]
    after = named(run_survey(bases, path, search=0, workers=1))
    assert json.loads(path.read_text().partition("\n")[0])["version"] == 3
    tried = {"release": __version__, "search_seconds": 0}
    assert after["1324"] == {**before["1324"], **tried}
    assert after["112"]["conjecture"] == before["112"]["conjecture"]

    after = named(run_survey(bases, path, search=0.2, workers=1))
    assert after["112"]["recurrence"] == "a(n) = (n + 1)a(n-1) for n >= 2"
    assert after["112"]["conjecture"] is None
    assert all(after[name] == old for name, old in before.items() if old["minimal_polynomial"])


def test_a_report_says_that_older_records_are_still_to_be_tried(path):
    header = {**json.loads(THIRD.read_text().splitlines()[0]), "classes": 1}
    old = named(SurveyResults.load(SECOND))["112"]
    path.write_text(f"{json.dumps(header)}\n{json.dumps(old)}\n")
    assert "1 without a formula have not been tried again" in str(SurveyResults.load(path))
