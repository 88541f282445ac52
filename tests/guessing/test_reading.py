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
        ("1\n2\n1,430\n", "line 3: '1,430' may be one term or several"),
        ("0\t1\n1\t1 430", "one term or several"),
        ("1,2,208,012", "one term or several"),
        ("1\n2\n1.430", "line 3: '1.430' is not an integer"),
        ("1\n2\n1.45E+16", "rounded"),
        ("1\n2\n#N/A\n4", "line 3"),
        ("n,count\nNaN,1\n1,1\n2,2", "line 2"),
        ("1,2,,4", "missing"),
        ("1, 2, ..., 9", "not an integer"),
        ("1, 2, 1/2", "not an integer"),
        ("l, 1, 2, 5, 14, 42\n132, 429", "line 1"),
        ('{"terms": [1.5]}', "JSON"),
    ],
)
def test_what_is_doubtful_is_refused(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(text)
