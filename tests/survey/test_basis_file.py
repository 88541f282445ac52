import pytest

from cayley_tilings import Av, InvalidInputError
from cayley_tilings.survey.bases import of_shape, up_to_symmetry
from cayley_tilings.survey.basis_file import read_bases

PLAIN = "231,312,2121\n123,321\n"
BASES = [Av("231,312,2121").basis, Av("123,321").basis]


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
    ],
)
def test_files_as_people_save_them(data):
    assert read(data) == BASES


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("231\n\n135\n2-31\n", r"line 3: 135 is not.*\n.*line 4: .*vincular"),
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
        ('class,a(3)\n"123,132",11\n', "line 2.*head its column"),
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
