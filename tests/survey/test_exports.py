import csv
import io
import json
import re
from math import comb, factorial

import pytest

from cayley_tilings import Av, InvalidInputError, SurveyResults, guess, run_survey
from cayley_tilings.survey.reading.basis_file import read_bases
from cayley_tilings.survey.reporting.formulas import to_latex
from tests.survey.helpers import NASTY, STORED


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("(1 - 2*x)/((1 - x)**2*(1 - 3*x**2))", r"\frac{1 - 2x}{(1 - x)^{2}(1 - 3x^{2})}"),
        ("1/(1 - x)**12", r"\frac{1}{(1 - x)^{12}}"),
        ("(1 - sqrt(1 - 4*x))/(2*x)", r"\frac{1 - \sqrt{1 - 4x}}{2x}"),
        ("binomial(2*n, n)/(n + 1)", r"\frac{\binom{2n}{n}}{n + 1}"),
        ("3*2**(n - 1)*factorial(n + 1)*factorial(n)", r"3 \cdot 2^{n-1}(n + 1)!n!"),
        ("(-1)**n*RisingFactorial(1/2, n)", r"( - 1)^{n}(\frac{1}{2})^{\overline{n}}"),
        ("2**2**n", None),
        ("binomial(n)", None),
        ("x**2*F**3 - (1 + x)*F + 1", "x^{2}F^{3} - (1 + x)F + 1"),
    ],
)
def test_formulas(text, latex):
    assert to_latex(text) == latex


def test_csv(tampered):
    rows = list(csv.DictReader(io.StringIO(tampered.to_csv(), newline="")))
    assert len(rows) == len(tampered)
    assert rows[0]["note"] == rows[0]["generating_function"] == f"'{NASTY}"
    assert rows[0][f"'{NASTY}"] == f"'{NASTY}; " and rows[1]["conjecture"].startswith("conjecture:")
    row = next(row for row in rows if row["basis"] == "Av(231, 312, 2121)")
    assert row["terms"].startswith("1, 1, 3, 11, 41") and row["states"] == "10"


def test_the_latex_table_fits_the_page(tampered, overfull, tmp_path):
    long = run_survey(["1234_3142", "1234_4321", "1234_1432", "12_21"], tmp_path / "results")
    assert overfull(tampered.to_latex() + long.to_latex()) == []
    assert "6217051608262760290560x^{52}" in long.to_latex()
    assert long.to_latex().count(r"\hline") == 1 + len(long)


def test_the_latex_table_keeps_wilf_classes_together(overfull, tmp_path):
    bases = ["010_021", "010_012", "011_021", "021_100", "001_021", "001"]
    results = run_survey(bases, tmp_path / "r", family="inversion", workers=1)
    table = results.to_latex()
    labels = re.findall(r"\{\}(W\d+) \\tabularnewline", table)
    assert len(set(labels)) < len(labels) == 6 and labels == sorted(labels, key=labels.index)
    assert r"a_{n} = \frac{\binom{2n}{n}}{n + 1}$ for $n \ge 0$" in table
    assert "binomial" not in table and "sqrt(" not in table and overfull(table) == []


def test_conjectures_are_typeset(overfull):
    results = SurveyResults.load(STORED.with_name("survey-2.jsonl"))
    assert r"E(x) = \frac{2 - 2x + x^{2}}{2(1 - x)^{2}}$" in results.to_latex()
    assert r"r = 14.4 \pm 1.2$, $" in results.to_latex()
    sequences = {
        r"\frac{1 - \sqrt{1 - 4x}}{2x}": [comb(2 * n, n) // (n + 1) for n in range(20)],
        r"= 0$, where $": [comb(3 * n, n) // (2 * n + 1) for n in range(30)],
        r"a_{n} = n^{2} a_{n-1}$ for $": [factorial(n) ** 2 for n in range(20)],
    }
    conjectures = {wanted: guess(terms) for wanted, terms in sequences.items()}
    briefs = {wanted: one.brief() for wanted, one in conjectures.items()}
    briefs[r"n!^{k} r^{n} \exp(2 n^{1/2})"] = (
        "factorial, a(n) ~ C n!^k r^n exp(2 n^(1/2)) with k = 2"
    )
    briefs[r"\ldots$ (a root of $"] = "roughly r^n with r = 1.36602... (a root of 2t^2 - 2t - 1)"
    briefs["formula (1) below"] = "a(n) = " + " + ".join(f"{k**9}a(n-{k})" for k in range(1, 300))
    tables = []
    for wanted, brief in briefs.items():
        stored = conjectures[wanted].to_jsonable() if wanted in conjectures else {}
        results[0]["conjecture"] = {**stored, "brief": brief}
        tables.append(results.to_latex())
        assert wanted in tables[-1] and not re.search(r"textascii|textgreater|\+/-", tables[-1])
    results[0]["conjecture"] = {"brief": "x^22^3 ^ y^"}
    assert overfull("".join([*tables, results.to_latex()])) == []


def test_no_export_calls_a_class_open(tampered):
    for text in (tampered.to_csv(), tampered.to_latex(), tampered.to_html(), str(tampered)):
        assert "this program" in text and "unknown" not in text and "none known" not in text


def test_apparent_wilf_classes_split_where_functions_differ(tmp_path):
    bases = ["123_132", "132_312", "123_321", "112", "121", "1324"]
    results = run_survey(bases, tmp_path / "results", n=3, search=0)
    # To size 3 they end in 11, 11, 11, 12, 12 and 13, and the third has a function of its own.
    assert "apparent from the terms to size 3: 4" in str(results)


def test_exports_replace_only_earlier_exports(cli, tmp_path):
    flags = [part for kind in ("csv", "latex", "html") for part in (f"--{kind}", tmp_path / kind)]
    assert cli("report", STORED, *flags).status == cli("report", STORED, *flags).status == 0
    (tmp_path / "latex").write_text("my paper")
    status, _, err = cli("report", STORED, *flags)
    assert status == 2 and "not an earlier export" in err
    assert (tmp_path / "latex").read_text() == "my paper"
    assert cli("report", STORED, "--csv", STORED).status == 2


def test_the_csv_is_a_basis_file():
    results = SurveyResults.load(STORED)
    bases = read_bases(results.to_csv().encode(), "f", print)
    assert bases == [Av(record["basis"]).basis for record in results]


def test_a_failed_export_keeps_the_earlier_one(cli, tmp_path, monkeypatch):
    cli("report", STORED, "--html", tmp_path / "page")
    (tmp_path / "page").write_bytes(before := (tmp_path / "page").read_bytes() + b"old")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    status, _, err = cli("report", STORED, "--html", tmp_path / "page")
    assert status == 3 and "No space" in err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", [None, 3, "a\0b", "-", "loop"])
def test_names_that_are_no_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "loop").symlink_to("loop")
    for use in (SurveyResults.load, lambda name: run_survey(["12"], name)):
        with pytest.raises(InvalidInputError):
            use(name)


def test_results_can_be_made_from_records_of_version_1():
    header, *records = map(json.loads, STORED.read_text().splitlines())
    assert str(SurveyResults(header["settings"], records)) == str(SurveyResults.load(STORED))


def test_a_survey_of_its_own_export_gains_no_column(cli, tmp_path):
    (tmp_path / "0.csv").write_text("basis,note,blank\nAv(21),sorted,\n")
    for n in range(2):
        flags = "-j", 1, "-n", 3, "--csv", tmp_path / f"{n + 1}.csv"
        assert cli("survey", tmp_path / f"{n}.csv", *flags).status == 0
    first, second = (
        next(csv.DictReader(io.StringIO((tmp_path / f"{n}.csv").read_text()))) for n in (1, 2)
    )
    assert list(first) == list(second) and second["note (given)"] == "sorted"
