import json

import pytest

from cayley_tilings import InvalidInputError
from cayley_tilings.learning.examples import read_words

WORDS = ["111", "112", "122", "123"]


def read(text, name="f", notify=lambda notice: None):
    return ["".join(map(str, word)) for _, word in read_words(text, name, notify).words if word]


def rows(form, heading=""):
    return heading + "".join(form.format(word, n) + "\n" for n, word in enumerate(WORDS, start=1))


@pytest.mark.parametrize(
    "text",
    [
        "111,112,122,123",
        json.dumps(WORDS),
        json.dumps(WORDS, indent=1),
        str(WORDS),
        '"111,112"\n"122,123"',
        "111 112\r122 123 % sorted",
        "\n".join("\u00a0".join(word) for word in WORDS),
        '"1,1,1","1,1,2"\n"1 2 2";"1 2 3"',
        "(1,\n1,\n1) (1,1,2) (1,2,2)\n(1,2,3)",
        rows("{},1", "word,sorted\n"),
        rows("{};TRUE", "Wort;sortiert\n"),
        rows("{1}\t{0}\t3", "id\tword\tsize\n"),
        rows("{0},321", "word,image\n"),
        rows("{}.0,", "word,note\n"),
        rows("[{0[0]},{0[1]},{0[2]}],1", "word,sorted\n"),
        rows("{},1", "word,member\n121,0\n211,no\n"),
        rows("{0[0]},{0[1]},{0[2]}", "a,b,c\n"),
        rows("| `{}` | yes |", "Some words\n\n| word | sorted |\n|---|---|\n"),
        rows("{0[0]} {0[1]} {0[2]}", "a b c\n"),
        rows("{}.0"),
        rows("${}$ \\\\"),
        rows("{1}. {0}"),
        rows("({1}) {0}"),
        rows("- {}", "Sorted words of size 3\n"),
    ],
)
def test_files_as_people_save_them(text):
    assert read(text) == WORDS


@pytest.mark.parametrize(
    "text",
    [
        "1\r\n12 212  # 21\r\n",
        '\ufeff"word"\n"1"\n"1,2"\n2 1 2\n',
        '["1", "12", "212", "ε"]',
        json.dumps([[], [1], [1, 2], [2, 1, 2]], indent=1),
        "(1,); (1, 2); [2,1,2]",
        "(1) (1,2) (2,1,2)",
        "Words, by size\n1\n12, 212",
    ],
)
def test_words_of_several_sizes(text):
    assert read(text) == ["1", "12", "212"]


def test_a_cell_of_one_word_may_have_its_thousands_separated():
    assert read('word,sorted\n"1,111",1\n"11,212",1\n1.112,1') == ["1111", "11212", "1112"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rows("{},1"), "line 1: the single digit in '111,1' may be a flag"),
        (rows("{} 1", "word sorted\n"), "line 2: the single digit"),
        (rows("{},1", "word,sorted\n121,0\n"), "'sorted' may say that some words are not examples"),
        (rows("{},x", "word,sorted\n121,\n"), "'sorted' may say"),
        (rows("{};WAHR", "Wort;sortiert\n121;FALSCH\n"), "'sortiert' may say"),
        ("word,member\n111,maybe", "line 2: 'maybe' does not say"),
        (rows("{0[0]},{0[1]},{0[2]},1", "first,second,third,sorted\n"), "not clear which column"),
        (rows("{0},{0}", "input,output\n"), "not clear which column"),
        ("words,note\n111,112", "not clear which column"),
        ("word\nNaN\n112", "line 2: 'NaN' is not a word"),
        ("word,note\n1,1,2,first", "line 2: it has 4 cells under 2 headings"),
        ("word,note\n,first", "line 2: it has no word"),
        ("111\n#VALUE!\n122", "line 2: '#VALUE!' is not a word"),
        ("#N/A\n111 #¡VALOR!", "line 1: .* not a word.*\n.*line 2: .* not a word"),
        ("word,sorted\n111,1\n#REF!,1", "line 3: '#REF!' is not a word"),
        ('"1,111"\n"1,112"', "line 1: '1,111' may be several words, or 1111"),
        ('"11,111","11,112"', "line 1: .* or 11111"),
        ("1\u202f111", "line 1: .* or 1111"),
        ("111,111\n111,112", "line 1: .* or 111111"),
        ('word,size\n"111,112",3', "line 2: .* or 111112"),
        ("1 1 1, 12", "line 1: .* has single digits as words"),
        ("word,size\n0,3\n100,3", "line 2: .* dropped a 0 from 00"),
        ("[[1,1],[1", "line 1: .* never closed"),
        ("# family: rgf\n# family: ascent\n1", "line 2: .* one family"),
    ],
)
def test_what_reads_two_ways_is_refused(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "notice"),
    [("111\n#####\n122", "line 2: warning"), ("# family: rfg\n111", "'rfg' is not a family")],
)
def test_a_comment_that_may_be_more_is_reported(text, notice):
    notices = []
    read(text, notify=notices.append)
    assert notice in notices[0]
