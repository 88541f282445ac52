import html
import json
import re
import shlex
from math import comb, factorial

import pytest

from cayley_tilings import Av, SurveyResults, run_survey
from tests import brute_force
from tests.reference import DATA
from tests.survey.helpers import NASTY, STORED, wait_for

DRIVER = """<script>
  const all = (query) => [...document.querySelectorAll(query)];
  const click = (query, text) => all(query).find((node) => node.textContent.includes(text)).click();
  const seen = () => ({
    names: all("tr.class").map((row) => row.cells[0].textContent),
    status: document.getElementById("status").textContent,
    fractions: all("tr.class mfrac").map((node) => node.getBoundingClientRect().height > 25),
    details: Object.fromEntries(all("tr.details dt").map((t) => [t.textContent, t.nextSibling.textContent])),
    badges: all("tr.class .conjecture").map((node) => node.textContent),
    title: document.title,
  });
  const report = STEPS.map((steps) => {
    document.getElementById("search").reset();
    document.getElementById("search").dispatchEvent(new Event("input"));
    for (const [where, text] of steps) {
      const box = document.getElementById(where);
      if (!box) click(where, text);
      else Object.assign(box, {value: text}).dispatchEvent(new Event("input", {bubbles: true}));
    }
    return seen();
  });
  document.body.append(Object.assign(document.createElement("output"), {textContent: JSON.stringify(report)}));
</script>"""  # noqa: E501


def drive(browser, results, **scenes):
    """What the page shows after each list of steps, which type in a box or click on some text."""
    page = results.to_html()
    assert not re.search(r"https?:|\bsrc=|\bhref=", page)
    script = DRIVER.replace("STEPS", json.dumps(list(scenes.values())))
    document = browser(page.replace("</body>", f"{script}</body>"))
    report = json.loads(html.unescape(re.findall("<output>(.+?)</output>", document)[-1]))
    return dict(zip(scenes, report, strict=True))


def written(terms):
    return ", ".join(map(str, terms))


def test_searching_sorting_filtering_and_opening(browser, cli):
    hare = Av("231_312_2121").enumeration(30)
    shown = drive(
        browser,
        SurveyResults.load(STORED),
        hare=[("basis", "Av(1212, 213, 132, 13245)"), ("tr.class button", "Av")],
        further=[("basis", "[1,0,0] [2,0,1]")],
        bad=[("basis", "135")],
        equal=[("terms", "11, 43")],
        nothing=[("terms", "1, 4")],
        longer=[("terms", written(hare[2:]))],
        wrong_later=[("terms", written([*hare, 5]))],
        beyond=[("terms", written(Av("211_312").enumeration(20)))],
        wilf=[("button.label", "W1")],
        filtered=[("#answers label", "algebraic")],
        hidden=[("#answers label", "algebraic"), ("basis", "132, 123")],
        ascending=[("th", "Growth")],
        descending=[("th", "Growth")],
    )
    names = {scene: seen["names"] for scene, seen in shown.items()}
    assert names["hare"] == names["longer"] == ["Av(231, 312, 2121)"]
    assert shown["hare"]["fractions"] == [True]
    details = shown["hare"]["details"]
    assert details["Terms from n = 0"].startswith(written(brute_force.terms("231_312_2121", 6)))
    assert details["Recurrence"].startswith("a(n) = 5a(n-1) - 6a(n-2) + 4a(n-3) for n >= 4")
    assert details["Asymptotics"].endswith("r = 3.658967081...")
    command = details["Proof"].partition("cayley-tilings ")[2]
    assert "with 10 states" in details["Proof"] and "with 10 states" in cli(*command.split()).out
    assert names["further"] == ["Av(211, 312)", "Av(111, 112, 213)"]
    assert "The first row is this class" in shown["further"]["status"]
    assert (names["bad"], shown["bad"]["status"]) == ([], "135 is not a Cayley permutation.")
    assert names["equal"] == names["wilf"] == ["Av(123, 132)", "Av(132, 312)"]
    assert names["nothing"] == names["wrong_later"] == []
    assert names["beyond"] == ["Av(211, 312)"] and "fewer than yours" in shown["beyond"]["status"]
    assert names["filtered"] == names["further"]
    assert "hidden by the other filters" in shown["hidden"]["status"]
    by_growth = [*names["hare"], *names["equal"], "Av(111, 112, 213)", "Av(211, 312)"]
    assert names["ascending"] == [*by_growth, "Av(112)", "Av(121)"]
    assert names["descending"][:2] == by_growth[:-3:-1] and names["descending"][-1] == "Av(121)"


def test_text_stays_text_and_conjectures_are_marked(browser, tampered):
    shown = drive(
        browser,
        tampered,
        own=[("notes", "æsop"), ("tr.class button", "Av")],
        guessed=[("#answers label", "conjectured"), ("tr.class button", "Av")],
    )
    assert shown["own"]["names"] == ["Av(112)"] and shown["own"]["title"].startswith("A survey")
    details = shown["own"]["details"]
    assert details["Recurrence"] == NASTY and f"{NASTY}: {NASTY}" in details["Given as Av(211)"]
    assert shown["guessed"]["details"]["Conjecture, not proved"] == f"conjecture: {NASTY}"
    assert "Mansour" in shown["guessed"]["details"]["Why they are equivalent"]  # Not by the guess.


def test_every_kind_of_proof_has_a_command_that_prints_it(browser, cli):
    results = SurveyResults.load(DATA / "stored" / "survey-2.jsonl")
    scenes = {
        str(number): [("basis", ", ".join(record["basis"])), ("tr.class button", "Av")]
        for number, record in enumerate(results)
    }
    shown = drive(browser, results, **scenes, dashes=[("basis", "32-1")], plain=[("basis", "123")])
    assert shown["dashes"]["names"] == ["Av(1<23>)"] and "Av(1<23>)" not in shown["plain"]["names"]
    assert {record["proof"] for record in results} >= {None, "automaton", "counter automaton"}
    for record, seen in zip(results, shown.values(), strict=False):
        assert seen["names"][0] == f"Av({', '.join(record['basis'])})"
        assert ("To try next" in seen["details"]) == (record["proof"] is None)
        if record["proof"]:
            command = shlex.split(seen["details"]["Proof"].partition("cayley-tilings ")[2])
            status, out, _ = cli(*command)
            assert command[0] == "prove" and status == 0 and record["proof"] in out


def test_the_sample_of_version_2_opens_whole():
    results = SurveyResults.load(file := DATA / "stored" / "survey-2.jsonl")
    _, *records = map(json.loads, file.read_text().splitlines())
    assert len(results) == len(records) and "unfinished" not in str(results)
    assert all(any(new.items() >= old.items() for new in results) for old in records)
    assert '"Av(123, 132); Av(312, 321)",; mirror' in results.to_csv()


def test_recurrences_are_results_and_continue_the_terms(browser):
    halves = [factorial(n + 1) // 2 for n in range(5, 40)]
    twice_at_most = [1, 1]
    for n in range(2, 30):  # By the number of copies of the largest value.
        twice_at_most.append(n * twice_at_most[-1] + comb(n, 2) * twice_at_most[-2])
    shown = drive(
        browser,
        SurveyResults.load(DATA / "stored" / "survey-3.jsonl"),
        far=[("terms", written(halves)), ("tr.class button", "Av")],
        divided=[("terms", written(twice_at_most))],
        wrong=[("terms", written([*halves, 7]))],
        filtered=[("#answers label", "with a recurrence")],
    )
    assert shown["far"]["names"] == ["Av(112)", "Av(121)"] and shown["wrong"]["names"] == []
    assert shown["divided"]["names"] == ["Av(111)"]
    assert "fewer" not in shown["far"]["status"] + shown["divided"]["status"]
    details = shown["far"]["details"]
    assert details["Recurrence"] == "a(n) = (n + 1)a(n-1) for n >= 2, after 1, 1"
    assert details["Exponential generating function"].startswith("E = 2 − 2x + x2")
    assert "Proved equivalent to Av(121)" in details["Wilf class"]
    assert "by induction" in details["Proof"]
    assert "Av(111)" in shown["filtered"]["names"] and "Av(123)" not in shown["filtered"]["names"]


def test_a_badge_says_what_is_conjectured(browser):
    shown = drive(browser, SurveyResults.load(DATA / "stored" / "survey-2.jsonl"), all=[])
    assert shown["all"]["badges"] == ["conjectured exponential generating function"]


def test_stored_asymptotics_are_called_rounded_where_they_are():
    results = SurveyResults.load(DATA / "stored" / "survey-2.jsonl")
    assert "6.828427125^n, with the constants rounded" in results.to_html()
    for record in results:
        record["asymptotics"] = "a(n) ~ C * r^n, C = 0.2971726424..., r = 6.587587040..."
    assert "constants rounded" not in results.to_html()


def test_searching_for_a_mesh_pattern(browser):
    results = SurveyResults.load(STORED)
    first, second, *_ = results
    first["basis"], second["basis"] = ["231@0-3:2+1:0-6"], ["231@1:0"]
    shown = drive(
        browser,
        results,
        spelt=[("basis", "23-1@:2")],
        turned=[("basis", "312@2:6")],
        plain=[("basis", "23-1")],
        bad=[("basis", "231@1:7")],
    )
    assert shown["spelt"]["names"] == ["Av(231@0-3:2+1:0-6)"]
    assert shown["turned"]["names"] == ["Av(231@1:0)"]
    assert shown["plain"]["names"] == [] and "Write a mesh pattern as" in shown["bad"]["status"]


@pytest.fixture(scope="module")
def inversions(tmp_path_factory):
    file = tmp_path_factory.mktemp("atlas") / "results.jsonl"
    return run_survey(["000, 021", "001, 210"], file, family="inversion", workers=1)


@pytest.mark.usefixtures("in_process")
def test_the_command_prints_the_induction_too(browser, cli, tmp_path):
    results = run_survey(["111"], tmp_path / "results.jsonl", workers=1)
    seen = drive(browser, results, first=[("tr.class button", "Av(111)")])["first"]
    words, _, command = seen["details"]["Proof"].partition("cayley-tilings ")
    assert "with 4 states and 2 counters." in words and "by induction" in words
    assert command == "prove 111"
    assert "induction" in cli(*command.split()).out


def test_the_command_allows_for_a_survey_that_searched_longer():
    results = SurveyResults.load(DATA / "stored" / "survey-3.jsonl")
    assert "prove 111" in results.to_html() and "--timeout" not in results.to_html()
    for record in results:
        record["search_seconds"] = 100
    assert "prove 111 --timeout 1000" in results.to_html()


@pytest.mark.parametrize(
    ("proof", "method", "words"),
    [
        ("automaton", "spiral", "The minimal spiral automaton of the class, with 7 states."),
        ("counter automaton", "spiral counter automaton", "A counter automaton of the class"),
        ("bijection", "spiral bijection", "A spiral bijection."),
    ],
)
def test_a_method_that_is_not_known(proof, method, words):
    results = SurveyResults.load(STORED)
    results[0].update(proof=proof, method=method, symmetry=None, states=7)
    assert words in results.to_html()
    assert "Av(112)" in results.to_csv() and "112" in results.to_latex()


def test_terms_may_start_beyond_the_stored_ones(browser, inversions):
    cubic = [comb(n, 3) + n for n in range(1000, 1003)]
    assert inversions[1]["terms"][1:] == [comb(n, 3) + n for n in range(1, 11)]
    shown = drive(
        browser,
        inversions,
        slow=[("terms", written(cubic))],
        wrong=[("terms", written([*cubic, 1]))],
        algebraic=[("terms", written(Av("000, 021", "inversion").enumeration(62)[60:]))],
    )
    assert shown["algebraic"]["names"] == ["Av(000, 021)"]
    assert shown["slow"]["names"] == ["Av(001, 210)"] and shown["wrong"]["names"] == []
    shown = drive(
        browser,
        SurveyResults.load(DATA / "stored" / "survey-3.jsonl"),
        one=[("terms", str(factorial(40) // 2))],
    )
    assert shown["one"]["names"] == ["Av(112)", "Av(121)"]
    shown = drive(
        browser,
        SurveyResults.load(STORED),
        rational=[("terms", written(Av("231_312_2121").enumeration(42)[40:]))],
        unknown=[("terms", written(Av("211_312").enumeration(22)[20:]))],
    )
    assert shown["rational"]["names"] == ["Av(231, 312, 2121)"]
    assert "only the stored terms were searched" in shown["unknown"]["status"]


@pytest.mark.usefixtures("in_process")
def test_far_terms_of_matchings_may_start_with_a_zero(browser, tmp_path):
    results = run_survey(["1212"], tmp_path / "results.jsonl", family="matching", workers=1)
    catalan = [comb(2 * n, n) // (n + 1) for n in (30, 31)]
    results[0]["induction"] = {"polynomials": [[2, 1], [], [4, -4]], "initial_terms": [1, 0]}
    shown = drive(browser, results, far=[("terms", written([0, catalan[0], 0, catalan[1]]))])
    assert shown["far"]["names"] == ["Av(1212)"]


def test_after_back_the_table_obeys_the_ticked_filter(tab, tmp_path):
    tab.open(atlas := tmp_path / "atlas.html", SurveyResults.load(STORED).to_html())
    tab.run("document.querySelector('[value=algebraic]').click()")
    tab.open(tmp_path / "other.html", "<p>Elsewhere")
    tab.run("history.back()")
    tab.wait_for_page(atlas)
    wait_for(lambda: tab.run("document.querySelector('[value=algebraic]').checked"))
    assert tab.run("document.querySelectorAll('tr.class').length") == 2


def test_the_keyboard_keeps_its_place(tab, tmp_path):
    stored = SurveyResults.load(STORED)
    tab.open(tmp_path / "atlas.html", SurveyResults(stored.settings, [*stored] * 10).to_html())
    focused_row = (
        "[...document.querySelectorAll('tr.class')].indexOf(document.activeElement.closest('tr'))"
    )
    tab.press_enter_on("#more")
    assert tab.run("document.getElementById('more').hidden") and tab.run(focused_row) == 50
    tab.press_enter_on("tr.class .label")
    assert tab.run(focused_row) == 0
    tab.press_enter_on("tr.class button")
    tab.press_enter_on("tr.details .label")
    assert tab.run(focused_row) == 0


def test_nothing_is_cut_off_on_a_phone(tab, tmp_path, inversions, tampered):
    size = {"width": 390, "height": 844, "deviceScaleFactor": 1, "mobile": False}
    tab.send("Emulation.setDeviceMetricsOverride", **size)
    recurrences = SurveyResults.load(DATA / "stored" / "survey-3.jsonl")
    for number, results in enumerate([inversions, recurrences, tampered]):
        tab.open(tmp_path / f"{number}.html", results.to_html())
        tab.run("document.querySelectorAll('tr.class').forEach((row) => row.click())")
        assert tab.run("document.querySelectorAll('tr.details').length") == len(results)
        too_wide = """[...document.querySelectorAll("html, body *")]
            .filter((node) => node.clientWidth && node.scrollWidth > node.clientWidth + 1)
            .map((node) => node.outerHTML.slice(0, 80))"""
        assert tab.run(too_wide) == []
