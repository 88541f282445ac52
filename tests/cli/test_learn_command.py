import json

from cayley_tilings.patterns.notation import write_word
from tests import brute_force


def test_learning_from_a_file(cli, tmp_path):
    file = tmp_path / "words.txt"
    words = [word for size in range(5) for word in brute_force.members("231", size)]
    file.write_text("\n".join(map(write_word, words)), encoding="utf-16")
    assert cli("learn", file).out.startswith("conjectured basis: Av(231)\n(checked on sizes 1 to 4")
    assert json.loads(cli("learn", file, "--json").out) == {
        "status": "conjecture",
        "basis": ["231"],
        "family": "cayley",
        "checked_from": 1,
        "checked_to": 4,
        "examples": 72,
        "non_examples": 20,
    }
    status, out, err = cli("learn", file, "--pattern-size", 2)
    assert (status, out) == (3, "") and "231 is not an example" in err
    file.write_text("1\n12\n1x\n")
    status, _, err = cli("learn", file)
    assert status == 2 and "line 3: '1x' is not a word" in err


def test_the_file_names_the_family(cli, tmp_path):
    file = tmp_path / "words.txt"
    words = "\n".join(map(write_word, brute_force.members("221", 5, "rgf")))
    file.write_text(f"# family: rgf\n{words}")
    assert "Av(221) in restricted growth functions" in cli("learn", file).out
    assert cli("learn", file, "--family", "rgf") == cli("learn", file)
    status, out, err = cli("learn", file, "--family", "cayley")
    assert (status, out) == (2, "") and "names the family rgf" in err
