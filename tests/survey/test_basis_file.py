import csv
from itertools import product

import pytest

from cayley_tilings import Av, InvalidInputError
from cayley_tilings.survey.bases import of_shape, up_to_symmetry
from cayley_tilings.survey.reading.basis_file import read_bases

PLAIN = "231,312,2121\n123,321\n"
BASES = [Av("231,312,2121").basis, Av("123,321").basis]
IS_MEMBER = {
    "cayley": lambda word: len(set(word)) == max(word),
    "rgf": lambda word: all(x <= max(word[:i], default=0) + 1 for i, x in enumerate(word)),
}


def read(data):
    return read_bases(data if isinstance(data, bytes) else data.encode(), "f", lambda _: None)


@pytest.mark.parametrize(
    "data",
    [
        *(
            PLAIN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("# café\n" + PLAIN).encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        "\n  \n% LaTeX\n231 312 2121  # hare\n\n123_321",
        "Classes for Table 2, December 2026\n\nBasis\n" + PLAIN,
        'sep=;\n"231";"312";"2121"\n"123";"321";""\n;;\n',
        'pattern 1\tpattern 2\tpattern 3\n120\t201\t1010\n="012"\t="210"\t\n',
        '"231, 312, 2121"\n“Av(123,\u00a0321)”\n',
        'id,Basis,note\n1,"231,312,2121",hare\n2,123_321,\n',
        'basis,note\n"231,312,2121","two\nlines"\n123_321,5" wide\n',
        'basis,note\n"231,312,2121",sorted by a hare pop stack\n"123,321",\n',
        'name,patterns\nfirst,"231,312,2121"\nsecond,"123,321"\n',
        '#,basis\n11,"231,312,2121"\n12,"123,321"\n',
        '# name,basis\n11,"231,312,2121"\n12,"123,321"\n',
        "### Table 2\n#1 is the hare\n" + PLAIN,
        ',basis\n0,"231,312,2121"\n1,"123,321"\n',
        'class,comment\n"231,312,2121",hare\nAv(123,321),50% # done\n',
        "id,pattern 1,pattern 2,pattern 3\n1,231,312,2121\n2,123,321,\n",
        "Class;Pattern_1;Pattern_2;Pattern_3;a(2)\n11;231;312;2121;12\n12;123;321;;21\n",
        ",p1,p2,p3\n0,231,312,2121.0\n1,123,321,\n",
        "id,basis,,\n11,231,312,2121\n12,123,321,\n",
        'nr,menge\n7,"231,312,2121"\n8,"123,321"\n',
        "id|basis\n1|231,312,2121\nid|basis\n2|123,321\n",
        "| basis | note |\n|---|:-:|\n| 231,312,2121 | a \\| b |\n| `123,321` | 11 |\n",
        "Some classes\n\n```markdown\n| # | **Class** |\n| - | - |\n| 1 | $Av(231,312,2121)$ |\n"
        "| 2 | **123, 321** |\n```\n\nThat is all.\n",
        "n | what\n--- | ---\n11 | Av(231,312,2121)\n12 | Av(123,321)\n",
        "|basis|\n|-|\n|231,312,2121|\n\n## More\n\n|n|basis|\n|-|-|\n|12|123,321|\n",
        "|basis|note|\n|-|-|\n|231,312,2121|first|\n|123,321|class|\n",
        "```\n" + PLAIN + "```\n",
        "1. 231,312,2121\n2. 123,321\n",
        "99) 231,312,2121\n100) 123,321\n",
        "(a) Av(231,312,2121);\n(b) Av(123,321).\n",
        "To do:\n- 231,312,2121\n  * [x] `123,321`\n",
        "•\t231,312,2121\n•\t123,321\n",
        "$\\Av(231,312,2121)$ \\\\\n$\\Av(123,321)$ \\\\ \\hline\n",
        "\\begin{table}[h]\\centering\n\\begin{tabular}{l|p{2cm}}\\toprule\n"
        "\\textbf{Basis} & $a_3$ \\\\ \\midrule\n$\\{231, 312,\n2121\\}$ "
        "&\n 11 \\\\ $123$, $321$ & 11 % 12\n"
        "\\end{tabular}\n\\caption{Classes of 123 and 321}\\label{t:12}\n\\end{table}\n",
        "1 & $\\mathrm{Av}(231,312,2121)$ & 11 \\\\[2pt]\n2 & $\\mathrm{Av}(123,321)$ & 11 \\\\\n",
        "\\begin{itemize}\n\\item $\\Av(231,312,2121)$\n\\item $\\Av(123,321)$\n\\end{itemize}\n",
    ],
)
def test_files_as_people_save_them(data):
    assert read(data) == BASES


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("231\n\n135\n2-41\n", r"line 3: 135 is not.*\n.*line 4: .*is missing"),
        ("23l,312\n123\n", "line 1.*letter"),
        ("hare: 231,312,2121\n123\n", "line 1.*letter"),
        ("123\nmore bases\n321\n", "line 2.*letter"),
        ("1,231,312\n", "line 1.*row number"),
        ("name,basis\nhare,231,312\n", "line 2.*in quotes"),
        ('basis,note\n123,"open\n"321",\n', "line 2.*cannot be read"),
        (
            "#N/A,132\n123,#REF!\n#####,12\n12,#DIV/0!",
            r"line 1.*\n.*line 2.*\n.*line 3.*\n.*line 4",
        ),
        ('"123,132",11\n', "line 1.*head its column"),
        ("what,count\n123,11\n", "line 1.*not clear which column"),
        ("123 & 11 \\\\\n", "line 1.*not clear which column"),
        ("basis,note\n123,321\n", "line 2: 321 may be a pattern.*'note'"),
        ("id;basis;note;more\n1;123;321;hare\n", "line 2: 321 may be a pattern"),
        ("basis,note\n,hare\n", "line 2.*no basis"),
        ("basis\n123321\n", r"line 2.*Av\(123, 321\), or Av\(123321\)"),
        ('id,basis\n1,"21123"\n2,1231322121\n', r"line 2.*21,123.*\n.*line 3.*123,132,2121"),
        ("12344321\n", "1234,4321"),
        ("12345\n123321\n", "line 2.*123,321"),
        ("123123\n123321\n", "^f, line 2.*123,321"),
        ("12121221\n", "1212,1221"),
        ("111112121122123132211212213221231312321\n", "may be 111,112,121"),
        ('basis\n"1,212"\n', r"line 2: (?!.*head).*write Av\(1212\)"),
        ("basis,n\n1.23132E+17,\n123.321,\n", r"line 2.*spreadsheet.*\n.*line 3.*spreadsheet"),
        ('pattern 1,pattern 2\n"12,321",11\n', "line 2.*not one pattern.*write 12321"),
        ("id,basis,\n1,123321,\n", "line 2.*123,321"),
        ("Jan-23\n123\n", "line 1.*a date"),
        ("pattern 1,pattern 2\n12,210\n", r"line 2.*dropped a 0 from 012"),
        ("basis,n\n0,\n1,\n10,\n12,\n100,\n", r"line 3.*from 01;.*\n.*line 5.*from 012"),
        ("# family: ascent\npattern 1,pattern 2\n10,100\n", r"line 3.*dropped a 0 from 010"),
        ("basis,family\n11,inversion\n", r"line 2.*dropped a 0 from 011"),
        ("123. 321\n", "line 1.*'.'"),
        ("- 123,321 is the first of the classes\n- 12\n", "line 1.*letter"),
        ("123,321,the first of the classes\n12\n", "line 1.*letter"),
        ("basis,family\n1212,rgf\n1221,matching\n", "line 3.*one family"),
        ("basis,family\n1212,rgf\n1221,\n", "line 3.*no family"),
        ("basis,family\n1212,Catalan\n", "line 2.*not a family"),
        ('"123\n321"\n', "line 1.*not closed"),
        ("Av(231, 312, 2121) the hare pop stack\n123\n", "line 1.*letter"),
        ("hare 12,21\n123\n", "line 1.*letter"),
        ("# nothing\n", "no basis"),
        (b"PK\x03\x04", "workbook"),
        (b"\xff\xfe1", "not valid UTF-16"),
    ],
)
def test_bad_lines_are_named(data, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(data)


def test_shapes():
    assert len(up_to_symmetry(of_shape("3+"), "cayley")) == 2207
    assert len(up_to_symmetry(of_shape("3+"), "rgf")) == 8191
    assert len(list(of_shape("4,4"))) == 75 * 74 // 2
    assert all(long.avoids(short) for short, long in of_shape("3, 4"))
    for shape, cause in (("4+", "limit"), ("three", "not a shape"), ("", "not a shape")):
        with pytest.raises(InvalidInputError, match=cause):
            of_shape(shape)


def test_a_row_that_is_taken_for_a_comment_is_reported():
    notices = []
    assert len(read_bases(b'id,basis\na,12\n#2,"123,132"\n', "f", notices.append)) == 1
    assert "line 3: skipped" in notices[-1]


@pytest.mark.parametrize("text", ["Av(123321)", "[1,2,3,3,2,1]", "pattern 1,pattern 2\n123321,"])
def test_a_long_pattern_has_a_way_in(text):
    assert read(text) == [Av("123321").basis]
    assert read("123456") == [Av("123456").basis]


def test_a_list_may_count_through_numbers_that_are_patterns():
    assert read("".join(f"{n}. 123,321\n" for n in range(1, 125))) == [BASES[1]] * 124


@pytest.mark.parametrize(
    "text",
    [
        "basis,family\n1212,rgf\n",
        "| Type | Class |\n|-|-|\n| Set partitions | 1212 |",
        "Av(1212) in restricted growth functions\n",
        "# family: RGF\n1212\n",
        "\ufeff# family: rgf,,\r1212\r",
    ],
)
def test_a_file_names_its_family(text):
    assert (read(text), read(text).family, read("1212").family) == ([Av("1212").basis], "rgf", None)


def test_other_cells_are_kept_as_text():
    table = read('id,basis,note,note,\n007,"123,321",50% #1 // x,"a\n""b""",c\n')
    cells = {"id": "007", "note": "50% #1 // x", "note 4": 'a\n"b"', "column 5": "c"}
    assert table.cells == [cells]


@pytest.mark.parametrize(
    "text",
    [
        "1-23, <11>",
        "- 1<23>, <11>",
        r"$\Av(1\underline{23}, \underline{11})$ \\",
        "|basis|\n|-|\n|1&lt;23&gt;, \\<11\\>|",
        'basis,note\n"1-23,<11>",1-2',
    ],
)
def test_vincular_patterns(text):
    assert read(text) == [Av("1-23, <11>").basis]


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        ("pattern,pattern 2\n123,321", "123_321"),
        ("pattern,second pattern\n123,321", "123_321"),
        ("pattern\tpattern.1\n123\t321", "123_321"),
        ("pattern 1,pattern 2,extra pattern\n123,321,111", "123_321_111"),
        ("$\\sigma$ & $\\tau$ & $\\mu$ \\\\\n123 & 321 & 111 \\\\", "123_321_111"),
        ("class,first\nAv(123),1", "123"),
        ("class,same as\nAv(123),Av(321)", "123"),
    ],
)
def test_no_column_of_patterns_is_dropped(text, basis):
    assert list(read(text)) == [Av(basis).basis]


@pytest.mark.parametrize(
    "text",
    [
        "pattern 1,pattern 2,another\n123,321,111",
        "basis,note\n123,1\\underline{23}",
        "basis,note\n123,321.",
        "basis,note\n123,321 231",
    ],
)
def test_a_cell_that_may_be_a_pattern_is_refused(text):
    with pytest.raises(InvalidInputError, match=r"may (be a pattern|hold patterns)"):
        read(text)


@pytest.mark.parametrize(("family", "size"), [("rgf", 5), ("rgf", 6), ("cayley", 5)])
@pytest.mark.parametrize("heading", ["", "basis\n"])
def test_every_pattern_of_a_size_on_a_line_of_its_own(family, size, heading):
    words = [word for word in product(range(1, size + 1), repeat=size) if IS_MEMBER[family](word)]
    lines, notices = ["".join(map(str, word)) for word in words], []
    assert len(lines) == {("rgf", 5): 52, ("rgf", 6): 203, ("cayley", 5): 541}[family, size]
    bases = read_bases((heading + "\n".join(lines)).encode(), "f.txt", notices.append)
    assert bases == [Av(f"Av({line})").basis for line in lines]
    assert sum("read as one pattern" in notice for notice in notices) == 1


@pytest.mark.parametrize("text", ["11111", "12123", "123123", "12341234", "11112"])
def test_nobody_means_a_redundant_basis(text):
    assert [len(pattern) for pattern in read(text)[0]] == [len(text)]


@pytest.mark.parametrize(("charset", "note"), [("cp1251", "заяц"), ("gbk", "野兔")])
def test_a_code_page_is_named_or_warned_of(cli, tmp_path, in_process, charset, note):
    file, export = tmp_path / "bases.csv", tmp_path / "out.csv"
    file.write_bytes(f"basis,note\nAv(21),{note}\n".encode(charset))
    command = "survey", file, "-j", 1, "-o", tmp_path / "results.jsonl", "--csv", export
    assert "line 2: warning: the file is not UTF-8" in cli(*command).err
    assert "warning" not in cli(*command, "--charset", charset).err
    assert next(csv.DictReader(export.read_text("utf-8").splitlines()))["note (given)"] == note
    for name, cause in (("ascii", "not valid ASCII"), ("klingon", "not a charset")):
        status, _, err = cli(*command, "--charset", name)
        assert status == 2 and cause in err


def test_a_stray_byte_leaves_the_other_notes_whole():
    notices = []
    data = "basis,note\r\n12 ,заяц\r\n21 ,caf".encode() + b"\xe9"
    assert read_bases(data, "f", notices.append).cells == [{"note": "заяц"}, {"note": "café"}]
    assert notices[0].startswith("f, line 3: warning") and "café" in notices[0]


@pytest.mark.parametrize(
    "text",
    [
        "I_n(201, 210)\nI_n(000)\n",
        "In(201,210)\nIn(000)\n",
        "(>,!=,>)\n(=,=,-)\n",
        'triple,note\n"(>,≠,>)",a\n"(=,=,=)",b\n',
        "class,note\n(>,!=,>),a\nI_n(000),b\n",
        "| I_n(201,210) | first |\n| I_n(000) | second |\n",
        "$\\mathbf{I}_n(>,\\neq,>)$ & 1, 2, 6, 24 \\\\\n$(=,=,-)$ & 1, 2, 5, 16 \\\\\n",
        "(>,!=,>): 1, 2, 6, 24\nI_n(000): 1, 2, 5, 16\n",
        "# family: inversion\n201 and 210\n000\n",
    ],
)
def test_inversion_sequences_as_they_are_published(text):
    assert (read(text), read(text).family) == ([Av("201,210").basis, Av("000").basis], "inversion")


def test_a_bare_basis_beside_an_implied_family_needs_that_family_given():
    with pytest.raises(InvalidInputError, match="line 2: it names no family"):
        read("I_n(000)\n021\n")
    assert len(read_bases(b"I_n(000)\n021\n", "f", print, family="inversion")) == 2


@pytest.mark.parametrize(
    ("text", "basis", "terms"),
    [
        ("0-00: 1, 2, 5", "0-00", "1, 2, 5"),
        ("110, 120, and 021: 1,2,6,... (A000108)", "110,120,021", "1,2,6,... (A000108)"),
        ("3241@1:7-8: 1 3 13 ...", "3241@1:7-8", "1 3 13"),
        ("12@0:: 1, 2, 6", "12@0:", "1, 2, 6"),
        ("12@0: 321", "12@0:, 321", None),
        ("1-23 and 3-21 and <11>", "1-23, 3-21, <11>", None),
        ("352{bar 4}1", "352bar41", None),
    ],
)
def test_lines_as_they_are_published(text, basis, terms):
    assert (read(text), read(text).cells[0].get("terms")) == ([Av(basis).basis], terms)


@pytest.mark.parametrize("text", ["12: 123, 321", "12: 123, 322", "1: 1, 2, 3", "12@0: 1, 2, 5"])
def test_a_label_is_not_taken_for_a_basis_with_its_terms(text):
    with pytest.raises(InvalidInputError, match="line 1"):
        read(text)
