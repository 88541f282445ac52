import json
import re
import shlex

import pytest

from cayley_tilings import Av, NoAnswerError, SurveyResults
from cayley_tilings.proving import of_grammars


def test_the_articles_compile_and_fit_the_page(overfull):
    classes = [("112, 2131", "cayley"), ("1221", "rgf"), ("011, 201", "inversion"), ("1", "cayley")]
    proofs = [Av(*pair).proof(method="grammar") for pair in classes]
    proofs.append(Av("231").proof(method="grammar", encoding="vertical"))
    assert "is a wait" in " ".join(str(proofs[-1]).split())
    fragments = [proof.to_latex(fragment=True) for proof in proofs]
    assert not overfull("\n".join(fragments))
    for proof, fragment in zip(proofs, fragments, strict=True):
        assert "longtable" not in fragment and "arXiv:2609.15642" in fragment
        assert "\\" not in str(proof) + proof._repr_html_()
        assert "The rules are" in str(proof) and "does not cover this proof" in str(proof)


@pytest.mark.parametrize("chosen", [[], ["--encoding", "vertical"]])
def test_a_long_grammar_is_left_to_the_command_that_prints_it(cli, monkeypatch, chosen):
    monkeypatch.setattr(of_grammars, "_MOST_STATES", 2)
    article = cli("prove", "1212", "--family", "rgf", "--method", "grammar", *chosen).out
    [command] = re.findall(r"`cayley-tilings (grammar .*)`", article)
    title = cli(*shlex.split(command)).out.splitlines()[0]
    encoding, size = re.fullmatch(r"The (\w+) grammar of .*, with (.*)", title).groups()
    text = " ".join(article.split())
    assert f"The {encoding} encoding gives a grammar with {size}." in text
    assert "too many to print" in text and "The rules are" not in text


def test_there_is_no_certificate(monkeypatch):
    monkeypatch.setattr("cayley_tilings.methods.by_counters.ByCounters.applies", lambda _: False)
    monkeypatch.setattr("cayley_tilings.methods.by_alphabet.ByAlphabet.applies", lambda _: False)
    with pytest.raises(NoAnswerError, match=r"no certificate .* nor grammars"):
        Av("11, 1342, 1432").proof(method="grammar").certificate()


def test_a_survey_shows_a_grammar(cli, in_process, tmp_path, overfull):
    bases, results, page, article = (tmp_path / name for name in ("b", "r", "r.html", "r.tex"))
    bases.write_text("11, 1342, 1432\n")
    assert not cli("survey", bases, "-n", 7, "-j", 1, "-o", results).status
    head, record = map(json.loads, results.read_text().splitlines())
    assert (head["version"], record["proof"]) == (3, "grammar") and SurveyResults.load(results)
    assert not cli("report", results, "--html", page, "--article", article).status
    assert f"with {record['states']} states" in page.read_text(encoding="utf-8")
    body = article.read_text(encoding="utf-8").partition("\\begin{document}")[2]
    assert "Grammars in the" in body and not overfull(body.removesuffix("\\end{document}\n"))
