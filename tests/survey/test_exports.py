import csv
import html
import json
import re

import pytest

from cayley_tilings import Av, InvalidInputError, SurveyResults, run_survey
from cayley_tilings.survey.basis_file import read_bases
from cayley_tilings.survey.formulas import to_latex
from tests.reference import DATA

STORED = DATA / "stored" / "survey-1.jsonl"
NASTY = "=1+1</script><script>document.title='run'</script>\\input{x}_%"


@pytest.fixture
def tampered():
    results = SurveyResults.load(STORED)
    results[0].update(generating_function=NASTY, minimal_polynomial=NASTY, method=NASTY, note=NASTY)
    return results


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("(1 - 2*x)/((1 - x)**2*(1 - 3*x**2))", r"\frac{1 - 2x}{(1 - x)^{2}(1 - 3x^{2})}"),
        ("1/(1 - x)**12", r"\frac{1}{(1 - x)^{12}}"),
        ("(1 - sqrt(1 - 4*x))/(2*x)", r"\frac{1 - \sqrt{1 - 4x}}{2x}"),
        (
            "(1 - 2*x + 3*x**2 - 4*x**3 + 5*x**4 - sqrt(1 - 4*x))/(2*x)",
            "(1 - 2x + 3x^{2} - 4x^{3} + 5x^{4} - (1 - 4x)^{1/2})/(2x)",
        ),
        ("x**2*F**3 - (1 + x)*F + 1", "x^{2}F^{3} - (1 + x)F + 1"),
    ],
)
def test_formulas(text, latex):
    assert to_latex(text) == f"$\\displaystyle {latex}$"


def test_csv(tampered):
    rows = list(csv.DictReader(tampered.to_csv().splitlines()))
    assert len(rows) == len(tampered)
    assert rows[0]["note"] == rows[0]["generating_function"] == f"'{NASTY}"
    row = next(row for row in rows if row["basis"] == "Av(231, 312, 2121)")
    assert row["terms"].startswith("1, 1, 3, 11, 41") and row["states"] == "10"


def test_the_latex_table_compiles(tampered, pdflatex):
    result = pdflatex(tampered.to_latex())
    assert result.returncode == 0, result.stdout[-2000:]


def test_the_page_searches_in_a_browser(tampered, browser):
    queries = [
        ("basis", "Av(1212, 213, 132, 13245)"),
        ("basis", "[1,0,0] [2,0,1]"),
        ("basis", "135"),
        ("terms", "11, 43"),
        ("terms", "1, 4"),
    ]
    script = f"""<script>
      const report = {json.dumps(queries)}.map(([id, text]) => {{
        const box = document.getElementById(id);
        box.value = text;
        box.dispatchEvent(new Event("input", {{bubbles: true}}));
        const rows = [...document.querySelectorAll("#rows tr")];
        const seen = [rows.map((row) => row.cells[0].textContent),
          document.getElementById("status").textContent,
          rows.map((row) => row.querySelector("mfrac")?.getBoundingClientRect().height > 25)];
        box.value = "";
        return seen;
      }});
      document.getElementById("search").dispatchEvent(new Event("input"));
      document.body.insertAdjacentHTML("beforeend", "<output></output>");
      document.querySelector("output").textContent = JSON.stringify(report);
    </script>"""
    page = tampered.to_html()
    assert not re.search(r"https?:|\bsrc=|\bhref=", page)
    document = browser(page.replace("</body>", f"{script}</body>"))
    hare, schroeder, bad, equal, nothing = json.loads(
        html.unescape(re.findall("<output>(.+?)</output>", document)[-1])
    )
    assert (hare[0], hare[2]) == (["Av(231, 312, 2121)"], [True])
    assert schroeder[0] == ["Av(211, 312)", "Av(111, 112, 213)"]
    assert "The first row is this class" in schroeder[1]
    assert bad[:2] == [[], "135 is not a Cayley permutation."]
    assert equal[0] == ["Av(123, 132)", "Av(132, 312)"]
    assert nothing[0] == []
    assert "<title>A survey" in document and "&lt;/script&gt;" in document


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
