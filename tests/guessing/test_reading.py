from fractions import Fraction

import pytest

from cayley_tilings import InvalidInputError
from cayley_tilings.guessing.reading import read_terms

TERMS = [1, -1, 30, 4862, 1234567]


def read(text):
    notes = []
    return (*read_terms(text, "f", notes.append), notes)


@pytest.mark.parametrize(
    "text",
    [
        "1,-1,30,4862,1234567",
        "\ufeff1 -1 30\n4862 1234567\n",
        "1, \u22121, 30, 4862, 1234567, ...",
        "$1, -1, 30, 4862, 1\\,234\\,567, \\ldots$",
        "1; -1; 30; 4'862; 1'234'567.",
        "a := [1, -1, 30, 4862, 1234567]:",
        "{1, -1, 30,\n 4862, 1234\\\n567}",
        "1, -1,\n30, 4862,\n1234567",
        '1\r\n-1\r\n\r\n30.0\r\n"4,862"\r\n="1234567"\r\n,,\r\n',
        "%1 = [1, -1, 30,\n4862, 1234567]",
        "Out[3]= {1, -1, 30, 4862, 1234567}",
        "Out[3]//InputForm= {1, -1,\n 30, 4862,\n 1234567}",
        "(%o2) [1, -1, 30, 4862, 1234567]",
        "Signed counts: 1, -1, 30, 4862, 1234567",
        "1, -1, 30, 4862, 1234567, ..., (A000108)",
        "1, -1, 30, 4862, 1234567, ... (sequence A000108 in the OEIS).",
        "1, -1, 30, 4862, 1234567\n(list; graph; refs; listen;\nhistory; text; internal format)\n",
        "[(1,), (-1,), (30,), (4862,), (1234567,)]",
        "A000108: 1,-1,30,4862,1234567 # Not really.",
        "Av(12)\nterms from n = 0: 1, -1, 30, 4862, 1234567\ngrowth rate: 4",
    ],
)
def test_lists(text):
    assert read(text) == (TERMS, None, [])


@pytest.mark.parametrize(
    "row",
    ["{} {}", "{},{}", "{};{};", "  {}\t{} ", "a({}) = {}", "{}: {}", r"{} & {} \\", "| {} | {} |"],
)
def test_tables(row):
    lines = ["# A b-file", *(row.format(*pair) for pair in enumerate(TERMS, start=2))]
    assert read("\n".join(lines)) == (TERMS, 2, [])
    *_, notes = result = read("\r".join(["Counts of Av(123), 2024", "n,a(n)", *lines]))
    assert result[:2] == (TERMS, 2) and len(notes) == 2


@pytest.mark.parametrize("between", [", ", ",\n "])
@pytest.mark.parametrize(
    "pair", ["{{{}, {}}}", "({},{})", "[{} {}]", "{}: {}", '"{}": {}', "{} -> {}", "a({}) = {}"]
)
def test_pairs(pair, between):
    pairs = between.join(pair.format(*both) for both in enumerate(TERMS, start=2))
    for text in (f"{{{pairs}}}", f"Out[1]= [{pairs}, ...]"):
        assert read(text) == (TERMS, 2, [])


@pytest.mark.parametrize(
    "row", ["{},{},{}", '{},{},"{}, 1999"', "{} {} {}", "{0}\t{2}\t{1}", "{2};{0};{1}"]
)
def test_a_column_of_notes(row):
    notes = ["trivial", "see page 12", "(new)", "Av(12, 21)", "checked"]
    lines = [row.format(*cells) for cells in zip(range(2, 7), TERMS, notes, strict=True)]
    terms, offset, said = read("\n".join(lines))
    assert (terms, offset) == (TERMS, 2) and "skipped the note" in said[0]


@pytest.mark.parametrize(
    "text",
    [
        "n,3,4,5,6,7\na(n),1,-1,30,4862,1234567",
        "n 3 4 5 6 7\ncount 1 -1 30 4862 1234567",
        "| n | 3 | 4 | 5 | 6 | 7 |\n|---|---|\n| Av(12, 21) | 1 | -1 | 30 | 4862 | 1234567 |",
        "$n$ & 3 & 4 & 5 & 6 & 7 \\\\ \\hline\n$a_n$ & 1 & -1 & 30 & 4862 & 1234567",
        "[[3, 4, 5, 6, 7], [1, -1, 30, 4862, 1234567]]",
    ],
)
def test_a_row_of_sizes_above_a_row_of_terms(text):
    assert read(text) == (TERMS, 3, [])


def test_a_wrapped_list_that_begins_like_sizes():
    assert read("1, 2, 3,\n5, 8, 13")[:2] == ([1, 2, 3, 5, 8, 13], None)
    assert read("[1, 2,\n2, 4]")[:2] == ([1, 2, 2, 4], None)
    assert "every other" in read("0 1 1 1 2 2 3 5 4 14")[2][0]


@pytest.mark.parametrize(
    "form", ["-1/6", "-2 / 12", "-1//6", r"\frac{-1}{6}", r"-\frac{1}{6}", "Fraction(-1, 6)"]
)
def test_fractions(form):
    assert read(f"[1, {form}, 2]")[0] == [1, Fraction(-1, 6), 2]


def test_other_tables_and_json():
    assert read("```csv\ncount,n\n1,3\n-1,4\n30,5\n4862,6\n1234567,7\n```")[:2] == (TERMS, 3)
    assert read("3,4,5,6,7\n1,-1,30,4862,1234567")[:2] == (TERMS, 3)
    assert read('{"basis": ["12"], "terms": [1, -1, 30, 4862, 1234567]}')[:2] == (TERMS, 0)


def test_a_term_longer_than_python_reads():
    assert read("1 " + "9" * 5000)[0] == [1, 10**5000 - 1]


def test_terms_that_a_spreadsheet_rounded_are_pointed_out():
    assert "rounded" in read("1\n14544636039226900\n55534064877048200")[2][0]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "no terms"),
        ("0 1\n1 1\n3 5\n4 14", "line 3: size 3 follows size 1"),
        ("0 1\n1 1\n2\n3 5\n4 14", "line 3: expected a size and a term"),
        ("0 1 1\n1 1 2\n2 2 4", "line 1: expected a size and a term"),
        ("1, 2, 1,430, 4,862", "one term or several"),
        ("1\n2\n1,430\n", "line 3: '1,430' has digits that may be one term or several"),
        ("0\t1\n1\t1 430", "one term or several"),
        ("1,2,208,012", "one term or several"),
        ("1\n2\n1.430", "line 3: '1.430' is not an integer"),
        ("1\n2\n1.45E+16", "rounded"),
        ("1\n2\n#N/A\n4", "line 3"),
        ("n,count\nNaN,1\n1,1\n2,2", "line 2"),
        ("1,2,,4", "missing"),
        ("1, 2, ..., 9", "missing at the dots"),
        ("1, 2, ...\n9, 10", "line 1: terms are missing at the dots"),
        ("1, 2, 3-5", "not an integer"),
        ("1, 2, 1/0", "not an integer"),
        ("1\n2\n1/2/2024", "not an integer"),
        ("n,a(n)\n0,\n1,\n2,\n3,", "column of terms is empty"),
        ("n,a(n)\n2,\n4,\n10,", "column of terms is empty"),
        ("n,a(n)\n2,1\n4,\n6,\n8,", "line 3: expected a size and a term"),
        ("0\t\n1\t\n2\t\n3\t\n", "column of terms is empty"),
        ("n\ta(n)\n0\n1\n2\n3", "column of terms is empty"),
        ("n,a(n),note\n0,,x\n1,,y\n2,,z", "column of terms is empty"),
        ("n,a(n)\n0,1\n1,\n2,\n3,\n4,", "line 3: expected a size and a term"),
        ("0,1,x\n1,1,y\n2,unknown,7\n3,5,z", "line 3: expected a size and a term"),
        ("0,1,\n1,1,\n2,,7\n3,5,", "line 3: expected a size and a term"),
        ("0 1\n1 1\n2 2 * 10^3", "line 3"),
        ("{{0, 1}, {1, 2}, {3, 8}}", "size 3 follows size 1"),
        ("{{1}, {1, 1}, {1, 2, 1}}", "expected a size and a term"),
        ("[(0, 1), (1, 2), 4, 8]", "only some of the numbers"),
        ("[1] 1 1 2 5\n[5] 14 42", "only some of the numbers"),
        ("[1, 1, 2, 5]\n[1, 2, 4, 8]", "expected a size and a term"),
        ("[0, 1; 1, 2; 2, 4]", "may be pairs"),
        ("0,1 1,2 2,4", "may be pairs"),
        ("1\n1 1\n1 2 1\n1 3 3 1", "triangle"),
        ("% [1, 1, 2,\n5, 14]", "is the beginning missing"),
        ("Catalan 1, 1, 2,\n5, 14, 42", "line 1"),
        ("0 1 2 3 4\n1 1 2 5", "4 terms stand below 5 sizes"),
        ("0 1 2\n1 1 2\n3 4 5\n5 14 42", "line 3: expected one row"),
        ("1 2 3\n5 8 13", "sizes or terms"),
        ("[1, 2, 1,430]", "one term or several"),
        ("l, 1, 2, 5, 14, 42\n132, 429", "line 1"),
        ('{"terms": [1.5]}', "JSON"),
    ],
)
def test_what_is_doubtful_is_refused(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(text)
