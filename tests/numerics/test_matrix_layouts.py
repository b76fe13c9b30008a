"""Triangles, size lines, triplets and Fortran's files, and the choice between two readings."""

import gzip
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

from numerics.matrix_files import load_matrix
from tests.numerics.saving import read, saved, tarred, workbook, zipped
from theory.errors import InputError

SAMPLES = Path(__file__).parents[1] / "data" / "matrix-files"
EXACT = [[Fraction(x) for x in row.split()] for row in ("4 -.1 0", "-.1 3 .5", "0 .5 12")]
MATRIX = np.array(EXACT, float)
TABLE = "4 -.1 0\n-.1 3 .5\n0 .5 12\n"
LOWER = "4\n-.1 3\n0 .5 12\n"
FROM_ONE = "1 1 4\n2 1 -.1\n2 2 3\n3 2 .5\n3 3 12\n"
FROM_ZERO = "0 0 4\n0 1 -.1\n1 1 3\n1 2 .5\n2 2 12\n"
MARKET = "%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n" + FROM_ONE
BOEING = """\
A title                                                                 KEY
             4             1             1             2
RSA                        3             3             5             0
(4I1)           (5I1)           (1P,3D10.3)
1356
12233
 4.000D+00-1.000D-01 3.000D+00
 5.000D-01 1.200D+01
"""
OCTAVE = "# name: A\n# type: matrix\n# rows: 3\n# columns: 3\n" + TABLE

SAME = {
    "lower": LOWER,
    "upper": "4 -.1 0\n3 .5\n12",
    "upper with blanks": "4;-0,1;0\n;3;0,5\n;;12",
    "dashes": "Table 2\nx 4 - -\ny -.1 3 -\nz 0 .5 12\nSource: ours",
    "excel": "\tColumn 1\tColumn 2\tColumn 3\nColumn 1\t4\t\t\nColumn 2\t-0.1\t3\t\n"
    "Column 3\t0\t0.5\t12",
    "numbered triangle": ",0,1,2\n0,4,,\n1,-.1,3,\n2,0,.5,12",
    "years": ",2020,2021,2022\n2020,4,,\n2021,-.1,3,\n2022,0,.5,12",
    "years above": "year,2020,2021,2022\n2020,4,-.1,0\n2021,,3,.5\n2022,,,12",
    "size": "3\n" + TABLE,
    "two sizes": "Stiffness\n3 3\n" + TABLE,
    "size and triangle": "3\n" + LOWER,
    "size and list": "3\n" + TABLE.replace(" ", "\n"),
    "touching signs": "4.0E+00-1.0E-01 0.0E+00\n-1.0E-01 3.0E+00 5.0E-01\n 0.0E+00 5.0E-01 1.2E+01",
    "touching digits": " 4.00-0.10 0.00\n-0.10 3.00 0.50\n 0.00 0.5012.00",
    "from one": FROM_ONE,
    "from zero": FROM_ZERO,
    "sizes from one": "3 3 5\n" + FROM_ONE,
    "sizes from zero": "3 3 5\n" + FROM_ZERO,
    "size and count": "3 5\n" + FROM_ONE,
    "cholmod": "3 3 5 1\n" + FROM_ZERO,
    "triplets in csv": "row,col,value\n" + FROM_ZERO.replace(" ", ","),
    "triplets as floats": saved(np.savetxt, np.loadtxt(FROM_ONE.splitlines()), "%.7e"),
    "spconvert": FROM_ONE + "3 3 0\n",
    "scipy's print": str(sparse.csr_array(MATRIX)),
    "boeing": BOEING,
    "boeing from an old mac": BOEING.replace("\n", "\r"),
    "all of excel's rows": LOWER.replace(" ", ",") + ",,\n" * 110_000,
    "boeing with right-hand sides": BOEING.replace(" 2\n", " 2             1\n").replace(
        "D10.3)\n", "D10.3) (3F4.1)\nF                          1             0\n"
    )
    + " 1.0 1.0 1.0\n",
    "octave": "# name: n\n# type: scalar\n3\n\n" + OCTAVE,
    "xlsx": workbook(K=[["Title"], [], *([None, *row] for row in MATRIX.tolist())], Notes=[["a"]]),
    "xlsx triangle": workbook(K=[[None, *"abc"], ["a", 4], ["b", -0.1, 3], ["c", 0, "1/2", 12]]),
    "xlsx triangle under an indented title": workbook(
        K=[
            [None, "Title"],
            [None, None, *"abc"],
            [None, "a", 4],
            [None, "b", -0.1, 3],
            [None, "c", 0, 0.5, 12],
        ]
    ),
    "stata": "   | a b c\n---+------\n a | 4\n b | -.1 3\n c | 0 .5 12\n",
    "yaml": "A:\n" + "".join(f"  - {row}\n" for row in MATRIX.tolist()),
    "suitesparse": tarred({"k/k_b.mtx": "1", "k/k.mtx": MARKET, "k/README.txt": "x"}),
    "zip": zipped({"k.txt.gz": gzip.compress(TABLE.encode()), "__MACOSX/._k.txt.gz": "x"}),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_is_read_as_written(content):
    loaded = read(content, exact=True)
    assert loaded.exact == EXACT
    assert (loaded.matrix.toarray() == MATRIX).all()


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_samples(path):
    if path.name == "damaged.mat":
        with pytest.raises(InputError, match="damaged"):
            load_matrix(path)
    elif path.name in ("mm_uint.mtx", "with_string.mat"):
        assert load_matrix(path, exact=True).exact == [[4, 1, 0], [1, 3, 1], [0, 1, 2]]
    else:
        rows = [[4, 1, 0, 0.5], [1, 3, -1, 0], [0, -1, 2, 0.25], [0.5, 0, 0.25, 5]]
        assert load_matrix(path, exact=True).exact == rows


def test_matrices_too_large_for_exact_entries():
    n = 290  # its triangle has more lines than one batch
    matrix = np.random.default_rng(0).integers(1, 9, (n, n)) / 8
    matrix = matrix + matrix.T + 2 * n * np.eye(n)
    rows, columns = np.tril_indices(n)
    for content in (
        "\n".join(",".join(map(str, row[: k + 1])) for k, row in enumerate(matrix)),
        saved(np.savetxt, np.c_[rows, columns, matrix[rows, columns]], "%g"),
    ):
        assert (read(content).matrix.toarray() == matrix).all()


@pytest.mark.parametrize(
    "content", ["4;\n0,5;3", "4\n0.5,3", "4,0.5\n3", "2\n4\n.5,3", "2\n4 .5 3"]
)
def test_the_smallest_triangle(content):
    assert read(content, exact=True).exact == [[4, 0.5], [0.5, 3]]


def test_boeing_cut_anywhere_in_its_numbers_says_so(tmp_path):
    scipy_io.hb_write(tmp_path / "a", sparse.csc_array(MATRIX))
    for text in (BOEING.rstrip(), (tmp_path / "a").read_text().rstrip()):
        for end in range(text.rindex(")") + 1, len(text)):
            with pytest.raises(InputError, match="cut short"):
                read(text[:end])


def test_boeing_as_scipy_writes_it(tmp_path):
    scipy_io.hb_write(tmp_path / "a", sparse.csc_array(MATRIX))
    assert (load_matrix(tmp_path / "a").matrix.toarray() == MATRIX).all()


@pytest.mark.parametrize(
    ("content", "readings"),
    [
        ("1 1 4\n2 1 1\n2 2 3", {"table": None, "triplets": [[4, 1], [1, 3]]}),
        ("1 1\n5", {"triangle": [[1, 1], [1, 5]], "sized": [[5]]}),
        (
            "3\n9 1 2 3 0 7",
            {
                "packed-lower": [[9, 1, 3], [1, 2, 0], [3, 0, 7]],
                "packed-upper": [[9, 1, 2], [1, 3, 0], [2, 0, 7]],
            },
        ),
        (
            "2 2 9\n1 2 1\n2 1 1\n1 1 4",
            {"triplets": [[4, 1], [1, 9]], "sized-triplets": None},
        ),
        ("4,1,1,3", {"packed-full": [[4, 1], [1, 3]]}),
        ("4,0\n1,3", {"triangle": [[4, 1], [1, 3]]}),
    ],
)
def test_two_readings_are_named_and_can_be_chosen(content, readings):
    with pytest.raises(InputError) as refusal:
        read(content)
    for layout, rows in readings.items():
        assert f"--layout {layout}" in str(refusal.value)
        if rows:
            assert read(content, layout=layout, exact=True).exact == rows
        else:
            with pytest.raises(InputError):
                read(content, layout=layout)


def test_a_definite_table_that_could_be_triplets_has_a_note():
    loaded = read("1 1 2\n1 2 2\n2 2 9", exact=True)
    assert len(loaded.exact) == 3
    assert "--layout triplets" in loaded.notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "A = [2 0; 0 2];\nB = [4 1; 1 3];",
        '{"A": [[2, 0], [0, 2]], "B": [[4, 1], [1, 3]]}',
        r"$A = \begin{matrix}2&0\\0&2\end{matrix}$, $B = \begin{matrix}4&1\\1&3\end{matrix}$",
        OCTAVE + "# name: B\n# type: int32 matrix\n# ndims: 2\n 2 2\n4\n1\n1\n3\n",
        workbook(A=[[2, 0], [0, 2]], B=[[4, 1], [1, 3]]),
        zipped({"A": TABLE, "B": "4 1\n1 3"}),
        tarred({"A": TABLE, "B": "4 1\n1 3"}),
        saved(np.savez, A=MATRIX, B=[[4, 1], [1, 3]]),
        saved(scipy_io.savemat, {"A": MATRIX, "B": [[4, 1], [1, 3]]}),
        saved(scipy_io.savemat, {"A": MATRIX, "B": [[4, 1], [1, 3.0]]}, format="4"),
    ],
    ids=["matlab", "json", "latex", "octave", "xlsx", "zip", "tar", "npz", "mat", "mat 4"],
)
def test_one_of_several_matrices_is_chosen(content):
    with pytest.raises(InputError, match=r"several .* \(A, B\). Choose one with --variable"):
        read(content)
    with pytest.raises(InputError, match="no 'C' to choose"):
        read(content, variable="C")
    assert read(content, variable="B", exact=True).exact == [[4, 1], [1, 3]]


REFUSED = [
    (",a,b,c\na,,,\nb,.5,,\nc,.1,.4,", "suggests a larger matrix"),  # it has no diagonal
    (",a,b,c\na,4,,\nb,1,3,", "suggests a larger matrix"),
    ("4\n1,3\n0,1,2\n#REF!,#REF!,#REF!,#REF!", "suggests a larger matrix"),
    ("4\n1 3\nx 1 2", "Line 3, column 1: 'x' is not a number"),
    ("4\n" + TABLE, "gives the size 4, but 3 rows follow"),
    ("3 3 6\n" + FROM_ONE, "6 entries, but 5 lines follow"),
    ("3 3 5\n" + FROM_ONE[:-7], "--layout sized-triplets"),
    (FROM_ONE + "2 1 -.1\n", "Lines 2 and 6 give the same entry"),
    (FROM_ONE.replace("2 2 3\n", ""), "no triplet for row 2, column 2"),
    (FROM_ONE + "1 2 -.1\n", "not symmetric"),
    (BOEING.replace("RSA", "PSA"), "the type is PSA"),
    (BOEING.replace("1356", "1536"), "column pointers"),
    (BOEING[:-2], "cut short"),
    (LOWER + "...", "cut short with"),
    (BOEING.replace("3.000D+00", "     3000"), "lacks the point"),
    (workbook(K=[[4, 1], ["=B1", 3]]), "never calculated"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[text for _, text in REFUSED])
def test_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "triplet"}, "Did you mean"),
        ({"layout": "triplets"}, "only for plain text"),
        ({"variable": "A"}, "no variable 'A'"),
    ],
)
def test_a_choice_is_never_passed_over(options, message):
    with pytest.raises(InputError, match=message):
        read(MARKET, **options)
