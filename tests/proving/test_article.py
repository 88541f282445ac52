"""Articles are read back, and what they print is tried on counts from the definitions."""

import json
import re
import shlex
import subprocess
import textwrap
from fractions import Fraction
from functools import cache
from math import perm, prod
from xml.etree import ElementTree

import pytest
from flint import fmpq, fmpq_series

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyTiling,
    CounterAutomaton,
    GriddedCayleyPerm,
    NoAnswerError,
    TimeLimitError,
    checker,
)
from cayley_tilings.drawing.prose import formula, prose
from cayley_tilings.insertion.counters.lumping import lumped
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.counting import Counting
from cayley_tilings.proving import (
    of_automata,
    of_recurrences,
    of_specifications,
    pictures,
    solutions,
    statement,
)
from cayley_tilings.proving.document import Document, Figure, Formula, Heading, Paragraph, in_place
from cayley_tilings.series.rational import function
from cayley_tilings.series.substitution.fields import Element
from tests import brute_force, printed
from tests.reference import HARE

CLASSES = [
    (HARE, "cayley"),
    ("211,312", "cayley"),
    ("112", "cayley"),
    ("1212", "matching"),
    ("1221", "rgf"),
    ("<11>,123,321", "cayley"),
    ("12", "modified"),
    ("1", "cayley"),
    ("123,321,12@2:", "cayley"),
    ("021", "inversion"),
    ("001,010", "ascent"),
]
SOLVED = "The solution"
X = fmpq_series([0, 1], prec=10)


@cache
def proof(basis, family="cayley"):
    return Av(basis, family).proof()


@cache
def fused():
    specification = Av("321").specification(CayleyPack.vertical_insertion_encoding().make_fusion())
    blocks = list(of_specifications.sections(specification, "cayley"))
    return specification, Document("Rules", "", blocks)


def formulas(document, heading=None):
    """Those of one section, or of the theorem."""
    found, section = [], None
    for block in document.blocks:
        section = block.text if isinstance(block, Heading) else section
        parts = block.caption if isinstance(block, Figure) else [block]
        found += [part for part in parts if isinstance(part, Formula) and section == heading]
    return found


def series(text, **names):
    """A formula in x, as it is printed in a terminal."""
    code = re.sub(r"(?<=[\dxp)])(?=[(xsp])|(?<=[\w)]) (?=[syz])", "*", text).replace("^", "**")
    return 0 * X + eval(code, {"x": X, "sqrt": fmpq_series.sqrt, **names})


def table_in(document, **roots):
    """The series of the unknowns in the table of a polynomial system."""
    rows = [one.text for one in formulas(document, SOLVED) if not one.text.endswith(" = 0")]
    sides = (text.replace("F(x)", "F").split(" = ") for text in rows)
    return {name: series(side, **roots) for *names, side in sides for name in names}


def beginning(value, length):
    return [value[n] for n in range(length)]


@pytest.mark.parametrize(("basis", "family"), [c for c in CLASSES if c[0] != "112"])
def test_the_theorem_and_the_terms_are_those_of_the_definition(basis, family):
    article = proof(basis, family)
    av = Av(basis, family)
    terms = [sum(word in av for word in brute_force.mesh_members([], n, family)) for n in range(5)]
    stated = formulas(article._document)[0]
    for text in (stated.text, formula(stated.latex, "text")):
        assert beginning(series(text.rpartition("=")[2].strip()), 5) == terms
    assert f"a(n) are {', '.join(map(str, terms))}," in " ".join(str(article).split())


def test_the_solution_of_an_automaton_satisfies_its_equations():
    solution = dict(
        one.text.split(" = ") for one in formulas(proof(HARE)._document, "The solution")
    )
    values = {name: series(text) for name, text in solution.items()}
    equations = re.findall(r"(?m)^  ([A-Z]) = (.*)", str(proof(HARE)))
    assert len(equations) == len(values) == 9
    for name, side in equations:
        found = series(re.sub("x(?=[A-Z])", "x*", side), **values)
        assert beginning(found, 7) == beginning(values[name], 7)
    assert beginning(1 + values["S"], 6) == brute_force.terms(HARE, 5)


@pytest.mark.parametrize(("basis", "family"), [("211_312", "cayley"), ("112", "matching")])
def test_the_descents_of_a_walk_count_the_class(basis, family):
    av = Av(basis, family)
    document = Document("Walk", "", [*in_place(of_automata.solution(av.counter_automaton()))])
    equations = [formula(one.latex, "text") for one in formulas(document, "The equations")]
    assert "u" not in "".join(equations)
    sides = dict(text.replace("F(x)", "F").split(" = ") for text in equations)
    values = dict.fromkeys(sides, 0 * X)
    for _ in range(8):
        values = {name: series(side, **values) for name, side in sides.items()}
    assert beginning(values["F"], 7) == av.enumeration(6)
    table = table_in(document, p=values["F"])
    assert table.keys() == values.keys()
    assert all(beginning(table[name], 5) == beginning(values[name], 5) for name in table)


def test_the_table_of_a_specification_satisfies_its_rules():
    document = proof("132,1221")._document
    values = table_in(document, p=fmpq_series(brute_force.terms("132_1221", 6), prec=7))
    rules = [one.text.split(" = ") for one in formulas(document, "The specification")]
    for left, right in rules:
        assert beginning(values[left], 5) == beginning(series(right, **values), 5)
    assert len(values) == len(rules) == document.latex().count("{$T_{")
    assert "of its own, and its value gets a row, which it shares" in " ".join(
        document.text().split()
    )


def test_a_wrong_table_is_not_printed(monkeypatch):
    catalan, names = [[(1,), (2, 0, 0)], function.ONE, function.X], {0: "F"}
    assert Formula("F = p", "F = p") in solutions.solved(catalan, names)
    guesses = solutions._guesses

    def with_the_other_root(system, field, *rest):
        p, x = field.context.gens()
        return {**guesses(system, field, *rest), 0: Element(1 - x * p, x)}

    def with_a_late_error(system, field, *rest):
        p, x = field.context.gens()
        return {**guesses(system, field, *rest), 0: Element(p + x**300, field.one)}

    for wrong in (with_the_other_root, with_a_late_error):
        monkeypatch.setattr(solutions, "_guesses", wrong)
        assert not any(isinstance(one, Formula) for one in solutions.solved(catalan, names))


@pytest.mark.parametrize(("basis", "family"), [("231", "cayley"), ("201,210", "inversion")])
def test_a_reader_can_substitute_the_table(basis, family):
    """At a small x, where some terms give the function to many digits."""
    document, x = proof(basis, family)._document, Fraction(1, 10**4)
    p = sum(term * x**n for n, term in enumerate(Av(basis, family).enumeration(12)))
    rows = {}
    for one in formulas(document, SOLVED)[1:]:
        left, right = re.sub(r"d_(\d)", r"Z\1", one.text).split(" = ")
        *below, (name, variables) = re.findall(r"([A-Z]\d?)\((.*?)\)", left)
        rows[name] = variables.split(", "), below, right

    def value(text, **at):
        return eval(
            printed.python(text), {"call": call, "Fraction": Fraction, "x": x, "p": p, **at}
        )

    def call(name, _, *at):
        for index, nodes in enumerate(at):
            if isinstance(nodes, list):  # A divided difference, with its nodes drawn apart.
                near = [node + Fraction(k + 1, 10**20) for k, node in enumerate(nodes)]
                ends = [call(name, _, *at[:index], y, *at[index + 1 :]) for y in near]
                gaps = [prod(y - z for z in near if z != y) for y in near]
                return sum(end / gap for end, gap in zip(ends, gaps, strict=True))
        variables, below, right = rows[name]
        named = dict(zip(variables, at, strict=True))
        return value(right, **named) / prod(call(d, "", named[u]) for d, u in below)

    equations = formulas(document, "The equations")
    assert len(equations) == len([name for name in rows if name[0] != "Z"]) > 1
    for equation in equations:
        left, right = (value(side, **printed.POINT) for side in equation.latex.split(" = "))
        assert abs(left / right - 1) < 1e-15, equation
    total = re.search(r"function of the class is (.*?)\. ", " ".join(document.text().split()))[1]
    assert abs(value(total) - p) < 1e-30


def test_the_equations_of_a_counter_automaton_hold():
    automaton = Av("211,312").counter_automaton()
    equations = [one for one in of_automata.equations_of(automaton) if isinstance(one, Formula)]
    assert len(equations) == len(automaton)
    assert printed.faults(automaton, [text for one in equations for text in one]) == []


@pytest.mark.parametrize("basis", [HARE, "231", "112"])
def test_a_recurrence_has_its_initial_values(basis):
    opening = " ".join(str(proof(basis)).partition("1. Definitions")[0].split())
    values = [int(value) for value in re.findall(r"a\(\d+\) = (\d+),", opening)]
    start = int(re.search(r"a\(n-\d\) for n >= (\d+)", opening)[1])
    assert values == brute_force.terms(basis.replace(",", "_"), start - 1)


def test_a_function_from_a_recurrence_is_not_said_to_give_it(without_substitution):
    theorem, _, rest = " ".join(str(Av("021", "inversion").proof()).split()).partition("Corollary")
    assert "Moreover, a(0) = 1" in theorem and "a(n-1)" in theorem and "a(n-1)" not in rest
    assert "The generating function comes from that recurrence" in rest


def test_the_equations_and_relations_of_an_induction_hold():
    document, value = proof("112")._document, printed.finishing(Av("112").counter_automaton())
    equations, relations = (formulas(document, f"The {x}") for x in ("equations", "recurrence"))
    assert len(equations) == 4 and len(relations) > 2
    for equation in equations:
        left, right = equation.text.replace("^+", "").split(" = ")
        assert [value(left, n + 1) for n in range(5)] == [value(right, n) for n in range(5)]
    base = int(re.search(r"for\severy\sn\s>=\s(\d+),", str(proof("112")))[1])
    for relation in relations:
        assert value(relation.text.removesuffix(" = 0"), base + 1) == 0
    assert value(relations[0].text.replace("n", "2n").removesuffix(" = 0"), base + 1) != 0


@pytest.mark.parametrize(("basis", "family"), [("021", "inversion"), ("2-13", "rgf")])
def test_the_induction_on_an_alphabet_holds(basis, family, without_substitution):
    article = Av(basis, family).proof()
    automaton = Av(basis, family).counter_automaton("alphabet")
    assert ("the same counts" in str(article)) == (family == "rgf")
    automaton = CounterAutomaton(automaton._variant, lumped(automaton._table))
    assert textwrap.indent(automaton.grammar(), "  ") in str(article)
    text = " ".join(str(article).split())
    base = int(re.search(r"for every n >= (\d+),", text)[1])
    levels = printed.reaching(automaton, max(base, 6))

    def value(side, n):
        return printed.value_at(automaton, side, levels[n], n=n)

    total = re.search(r"So a\(n\) = (.*?)\.", text)[1]
    assert [value(total, n) for n in range(7)] == Av(basis, family).enumeration(6)
    equations = formulas(article._document, "The equations")
    assert len(equations) == len(automaton)
    for left, right in (one.text.replace("^+", "").split(" = ") for one in equations):
        assert [value(left, n + 1) for n in range(5)] == [value(right, n) for n in range(5)]
    *relations, _ = formulas(article._document, "The recurrence")
    assert {value(one.text.removesuffix(" = 0"), base) for one in relations} == {0}


@pytest.mark.parametrize("one", [("13-2", "cayley"), ("021", "inversion"), ("123", "cayley")])
def test_the_command_in_an_article_prints_its_automaton(one, cli):
    text = str(proof(*one))
    command = re.search(r"`cayley-tilings (automaton[^`]*)`", text)[1]
    rows = [row.strip() for row in text.splitlines() if "->" in row]
    assert rows == [
        row.strip() for row in cli(*shlex.split(command)).out.splitlines() if "->" in row
    ]


def test_sequences_are_written_from_zero():
    text = " ".join(str(proof("021", "inversion")).split())
    assert (
        "Av(021)" in text and "132" not in text and "the word 00, which leaves {0}, {1, 2}" in text
    )


def test_a_crowded_tiling_is_listed():
    avoided = [GriddedCayleyPerm("132", [(0, 0), (0, 1), (1, 1)]), GriddedCayleyPerm("1", [(1, 0)])]
    figure = pictures.in_letters(CayleyTiling(avoided, [], (2, 2)), "T_{3}", [])
    assert figure.text == "β γ\nα ." and figure.caption[0].text == "The tiling avoids 132 in αβγ."  # noqa: RUF001
    assert "{$T_{3}$}" in figure.picture.to_tikz()


def test_the_equations_of_fused_rules_hold():
    specification, document = fused()

    def function(label, order, *at):
        tiling = specification.get_comb_class(label)
        counts = [tiling.get_terms(n).items() for n in range(4)]

        def marked(powers):
            pairs = zip(powers, at, strict=True)
            return prod(perm(k, order) * fmpq(z) ** max(0, k - order) for k, z in pairs)

        return fmpq_series([sum(c * marked(ks) for ks, c in row) for row in counts], prec=4)

    equations = formulas(document, "The specification")
    assert len(equations) == specification.number_of_rules() and "F_{10}'" in document.latex()
    for equation in equations:
        code = re.sub(
            r"F(\d+)('?)(\(?)", lambda m: f"f[{m[1]}, {len(m[2])}]{m[3] or '()'}", equation.text
        )
        calls = {
            (label, order): lambda *at, label=label, order=order: function(label, order, *at)
            for label in range(len(equations))
            for order in (0, 1)
        }
        left, right = (series(side, f=calls, k_0=fmpq(2, 7)) for side in code.split(" = "))
        assert beginning(left, 4) == beginning(right, 4), equation.text


def test_articles_fit_the_page_in_type_that_can_be_read(pdflatex, tmp_path):
    texts = [proof(*one).to_latex() for one in [*CLASSES[:3], *CLASSES[8:10], ("13-2", "cayley")]]
    texts.append(fused()[1].latex())
    bodies = (
        text.partition(r"\begin{document}")[2].removesuffix(r"\end{document}") for text in texts[1:]
    )
    whole = texts[0].replace(r"\end{document}", "".join(bodies) + r"\end{document}")
    (tmp_path / "b.tex").write_text(whole, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "b.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert b"Overfull" not in log and not re.search(rb"cm[a-z]+[56]\.pfb", log.replace(b"\n", b""))
    assert "transform shape" not in whole
    for scale, label in re.findall(r"\\node.*scale=([\d.]+)\] at \S+ (.*)", whole):
        assert float(scale) >= (1 if "_" in label else 0.7)


def test_the_article_of_231_has_six_pages(pdflatex, tmp_path):
    (tmp_path / "b.tex").write_text(proof("231").to_latex(), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "b.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert int(re.search(rb"\((\d+) pages", log)[1]) <= 6 and "too long" not in str(proof("231"))


def test_fragments_can_stand_twice_in_one_paper(pdflatex, tmp_path):
    fragment = proof("211,312").to_latex(fragment=True)
    assert not re.search(r"\\(new|renew|def\b|label|document|begin\{document)", fragment)
    (tmp_path / "part.tex").write_text(fragment, encoding="utf-8")
    packages = re.match(r"%.* It needs (.*)\.\n", fragment)[1]
    body = r"\input{part} \input{part} \typeout{(\the\parindent,\the\catcode`@)}"
    paper = rf"\documentclass{{amsart}}{packages}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "b.tex").write_text(paper, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "b.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert b"(12.0pt,12)" in log and b"Overfull" not in log and b"multiply" not in log


def test_text_and_html_have_no_latex_left():
    for document in [*(proof(*one)._document for one in CLASSES), fused()[1]]:
        page = re.sub(r"&(?!lt;|gt;|amp;)\w+;", "?", document.html())
        for text in (document.text(), "".join(ElementTree.fromstring(page).itertext())):
            assert not re.search(r"[\\$]|[_^]\{", text)
    assert proof(HARE)._repr_html_().count("<svg") == 10  # Nine states and the legend.
    assert prose("50% of <b> & `a_b`", "latex") == (
        r"50\% of \textless{}b\textgreater{} \& \texttt{a\_b}"
    )


def test_a_symmetry_is_stated():
    assert "with the basis 321" in " ".join(str(proof("123")).split())
    assert "symmetry" not in str(proof(HARE))


def test_a_certificate_that_is_promised_is_accepted():
    promising = [proof(*one) for one in CLASSES if "--certificate" in str(proof(*one))]
    assert len(promising) > 4 and all(checker.check(one.certificate()) for one in promising)
    meshed = proof("123,321,12@2:")
    assert "does not cover this proof" in str(meshed)
    with pytest.raises(NoAnswerError, match="no certificate"):
        meshed.certificate()


def test_a_long_proof_is_summarised():
    text = " ".join(str(proof("1234,3142")).split())
    assert "too many to print" in text and "--certificate" in text and "State S" not in text
    assert "The start is S0." in text


def test_the_article_does_not_depend_on_earlier_questions():
    av = Av(HARE)
    av.automaton("horizontal")
    assert str(av.proof()) == str(proof(HARE))


def test_an_induction_that_is_not_repeated_keeps_its_equations(monkeypatch):
    monkeypatch.setattr(of_recurrences, "_MOST_WORK_REPEATED", 0)
    document = Av("112").proof()._document
    assert formulas(document, "The equations") == formulas(proof("112")._document, "The equations")
    assert formulas(document, "The recurrence") == []


def test_a_recurrence_that_comes_from_a_specification(monkeypatch):
    monkeypatch.setattr(ByCounters, "applies", lambda _: False)
    proof = Av("112").proof(timeout=300)
    text = " ".join(str(proof).split())
    assert "by its specification" in repr(proof) and "a(n) = (n + 1)a(n-1)" in text
    assert "mark the tracked numbers" in text


def test_an_end_is_named_only_if_there_is_one():
    for one in CLASSES:
        has_an_end = one[0] != "1" and "alphabet" not in str(proof(*one))
        assert ("One state, the end," in " ".join(str(proof(*one)).split())) == has_an_end


@pytest.mark.parametrize("one", CLASSES)
def test_words_are_defined_before_they_are_used(one):
    blocks = proof(*one)._document.blocks
    blocks = blocks[blocks.index(Heading("Definitions")) :]
    text = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
    for word in ("pattern", "occurrence", "basis", "configuration", "obstruction", "move"):
        used = re.search(rf"\b{word}", text)
        assert used is None or text[used.start() - 1] == "*", word


def test_a_derivative_is_explained_as_it_is_written(cli):
    text = cli("automaton", 111, "--counters").out
    assert "We write A_u for the derivative of A(x, u)" in " ".join(text.split())
    assert " A_u(x, u)" in text and "x^n u^(a-1) v^(b-1)" in text
    assert "derivative" not in cli("automaton", 321, "--counters").out


def test_an_alphabet_reads_words_and_not_letters(cli):
    command = ["automaton", "<11>", "--encoding", "alphabet", "--accepts"]
    assert [cli(*command, word).out for word in (2131, 2113)] == ["accepted\n", "rejected\n"]
    status, _, err = cli(*command, "p(1,0)")
    assert status == 2 and "the word itself" in err


def test_a_time_limit_does_not_deny_a_proof(monkeypatch):
    def late(*_):
        raise TimeLimitError("the time limit was reached")

    monkeypatch.setattr(Counting, "function", late)
    assert "No closed form or recurrence is claimed" in str(Av("211,312").proof(timeout=600))
    monkeypatch.setattr(statement, "first_terms", late)
    with pytest.raises(TimeLimitError, match=r"a proof was found for Av\(211, 312\), but"):
        Av("211,312").proof(timeout=600)


def test_the_command(cli, tmp_path):
    article, data = tmp_path / "a.tex", tmp_path / "c.json"
    assert cli("prove", HARE).out == f"{proof(HARE)}\n"
    for _ in range(2):
        assert cli("prove", 12, "--latex", article, "--certificate", data)[:2] == (0, "")
    assert article.read_text("utf-8") == cli("prove", 12, "--latex", "-").out
    assert json.loads(data.read_text()) == json.loads(cli("prove", 12, "--certificate", "-").out)
    assert checker.check(json.loads(data.read_text()))


def test_the_command_loses_nothing(cli, tmp_path):
    own, article = tmp_path / "own.tex", tmp_path / "a.tex"
    own.write_text("mine")
    for options, reason in [
        (["--latex", own], "is not an earlier article"),
        (["--certificate", own], "is not an earlier certificate"),
        (["--latex", tmp_path], "cannot write"),
        (["--latex", tmp_path / "no" / "a.tex"], "folder does not exist"),
        (["--latex", article, "--certificate", article], "a file of their own"),
        (["--latex", "-", "--certificate", "-"], "a file of their own"),
    ]:
        status, _, err = cli("prove", 12, *options)
        assert status == 2 and reason in err
    assert cli("prove", 12, "--latex", article).status == 0
    before = article.read_text("utf-8")
    status, _, err = cli("prove", 1324, "--latex", article, "--timeout", 0.2)
    assert status == 3 and ("no proof was found" in err or "time limit" in err)
    assert article.read_text("utf-8") == before and own.read_text() == "mine"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.tex", "own.tex"]
