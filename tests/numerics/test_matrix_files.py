"""Every way of saving a matrix gives the clean file's matrix, or a message that names the cause."""

import gzip
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

from numerics.matrix_files import load_matrix
from tests.numerics.saving import npy_header, read, saved, zipped
from theory.errors import InputError

SHARED = Path(__file__).parents[3] / "shared" / "matrices"
MATRIX = np.array([[4.5, -1.25, 0], [-1.25, 3, 0.5], [0, 0.5, 1200]])
CSV = "4.5,-1.25,0\n-1.25,3,0.5\n0,0.5,1200\n"
GERMAN = CSV.replace(",", ";").replace(".", ",")
BANNER = "%%MatrixMarket matrix coordinate real symmetric\n"
MARKET = BANNER + "% note\n3 3 5\n1 1 4.5\n2 1 -1.25\n2 2 3\n3 2 .5\n3 3 1.2e3\n"


def labelled(header, labels, text=CSV, delimiter=","):
    rows = [label + delimiter + row for label, row in zip(labels, text.splitlines(), strict=True)]
    return "\n".join([header, *rows])


SAME = {
    "csv": CSV,
    "tabs": CSV.replace(",", "\t"),
    "aligned tabs": CSV.replace(",", "\t\t"),
    "spaces": CSV.replace(",", "   "),
    "comma and space": CSV.replace(",", ", "),
    "trailing commas": CSV.replace("\n", ",\n"),
    "byte-order mark": CSV.encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 unmarked": CSV.encode("utf-16-be"),
    "code page": labelled(",é,ü,ß", "éüß").encode("cp1252"),
    "windows": CSV.replace("\n", "\r\n"),
    "old mac": CSV.replace("\n", "\r"),
    "blank lines": "\n\n" + CSV.replace("\n", "\n,,\n\n"),
    "margin": "," + CSV.replace("\n", "\n,"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "quoted decimal commas": '"4,5","-1,25",0\n"-1,25",3,"0,5"\n0,"0,5",1200',
    "thousands": GERMAN.replace("1200", "1.200"),
    "spaced thousands": GERMAN.replace("1200", "1\u202f200").replace(";", "\t"),
    "quoted thousands": CSV.replace("1200", '"1,200"'),
    "separator hint": "sep=;\n" + GERMAN,
    "title": "Stiffness; run 3, of 2024\n\n" + CSV,
    "title that ends in a number": "Matrix 3\n" + CSV.replace(",", " "),
    "title as wide as a row": "Matrix number 3\n" + CSV.replace(",", " "),
    "footer": CSV + "Source: our lab, 2024\n",
    "column names": "a,b,c\n" + CSV,
    "row and column names": labelled(",a,b,c", ["row 1", "row 2", "row 3"]),
    "title and names": "Steifigkeit\n" + labelled("x;a;b;c", "abc", GERMAN, ";"),
    "pandas": labelled(",0,1,2", "012"),
    "pandas without index": "0,1,2\n" + CSV,
    "pandas without header": labelled("", "012"),
    "numbered": labelled("id,1,2,3", "123"),
    "years over names": labelled(",2001,2002,2003", "abc"),
    "R": labelled('"V1" "V2" "V3"', ['"1"', '"2"', '"3"'], CSV.replace(",", " "), " "),
    "R console": labelled("[,1] [,2] [,3]", ["[1,]", "[2,]", "[3,]"], CSV.replace(",", " "), " "),
    "names on the right": CSV.replace("\n", ",name\n"),
    "remarks": labelled(",a,b,c,remark", "abc", CSV.replace("0.5\n", "0.5,checked\n")),
    "fractions": "9/2,-5/4,0\n-1 1/4,3,½\n0,1/2,2400/2",
    "typeset": CSV.replace("-", "−").replace("4.5", "４．５"),
    "fortran": CSV.replace("1200", "1.2D+03"),
    "printed array": str(MATRIX),
    "printed list": str(MATRIX.tolist()).replace("],", "],\n"),
    "savetxt": saved(np.savetxt, MATRIX, header="a b c"),
    "market": MARKET,
    "market gzipped": gzip.compress(MARKET.encode()),
    "market utf-16": MARKET.replace("\n", "\r\n\r\n").encode("utf-16"),
    "market decimal commas": MARKET.replace(".", ","),
    "market both triangles": MARKET.replace("3 3 5", "3 3 6") + "1 2 -1.25\n",
    "market array": saved(scipy_io.mmwrite, MATRIX, symmetry="symmetric"),
    "market general array": saved(scipy_io.mmwrite, MATRIX, symmetry="general"),
    "market general": saved(scipy_io.mmwrite, sparse.coo_array(MATRIX), symmetry="general"),
    "npy": saved(np.save, MATRIX),
    "npy big-endian": saved(np.save, MATRIX.astype(">f4")),
    "npz": saved(np.savez_compressed, A=MATRIX, b=np.ones(3)),
    "npz sparse": saved(sparse.save_npz, sparse.csc_array(MATRIX)),
    "mat": saved(scipy_io.savemat, {"K": MATRIX, "f": np.ones(3), "title": "x"}),
    "mat sparse": saved(scipy_io.savemat, {"K": sparse.csc_array(MATRIX)}, do_compression=True),
    "mat problem": saved(scipy_io.savemat, {"Problem": {"A": sparse.csc_array(MATRIX), "id": 1}}),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_gives_the_clean_matrix(content):
    assert (read(content).matrix.toarray() == MATRIX).all()


REFUSED = [
    ("", "file is empty"),
    ("a,b,c\n", "no table of numbers"),
    ("1,0,0\n0,1,0\n", "not square: it is 2 by 3"),
    (labelled(",a,b,c", "abc") + "\nTotal,3.25,2.25,1200.5", "not square: it is 4 by 3"),
    ("1,0,0\n0,1\n0,0,1\n", "line 2 has 2 entries, but line 1 has 3"),
    ("2,1\n0.5,2\n", "not symmetric: row 1, column 2 holds 1, but row 2, column 1 holds 0.5"),
    ("2,0\n1,2\n", "Only one triangle"),
    ("1,0\n0,-1\n", "not positive definite: the entry in row 2, column 2 is -1"),
    ("1,2\n2,1\n", "not positive definite: the square of the entry in row 1, column 2"),
    ("1,-.9,-.9\n-.9,1,-.9\n-.9,-.9,1\n", "pivot of row 3 is negative"),
    ("2,-1,-1\n-1,2,-1\n-1,-1,2\n", "pivot of row 3 is zero up to rounding"),
    (CSV.replace("3", "NaN"), "row 2, column 2 is nan"),
    (CSV.replace("3", "1e999"), "row 2, column 2 is inf"),
    (CSV.replace("3", ""), "Line 2, column 2: the cell is empty"),
    (CSV.replace("3", "1/0"), "Line 2, column 2: '1/0' divides by zero"),
    (CSV.replace("3", "1_0"), "Line 2, column 2: '1_0' is not a number"),
    (labelled(",a,b,c", "abc").replace("3", "x"), "Line 3, column 3: 'x' is not a number"),
    (CSV.replace("4.5", ""), "Line 1, column 1: the cell is empty"),
    (CSV.replace("4.5", "#DIV/0!"), "Line 1, column 1: the cell is '#DIV/0!'"),
    ("1,200;1\n1;2\n", "'1,200' could be 1200 or a decimal fraction"),
    ("1.200;1\n1;2\n", "'1.200' could be 1200 or a decimal fraction"),
    ("2,5;1.5\n1.5;2\n", "Line 1, column 2: '1.5' is not a number with ','"),
    (BANNER + "2000000000 2000000000 1\n1 1 1\n", "line 2 has 2,000,000,000 rows. The limit"),
    (BANNER + "9 9 99999999999\n1 1 1\n", "99,999,999,999 entries. The limit"),
    (MARKET.replace("3 3 5", "3 3 6"), "6 entries, but 5 lines follow"),
    (MARKET.replace("3 2 .5", "4 2 .5"), "Line 7: the row and the column must be integers"),
    (MARKET.replace("3 2 .5", "2 1 .5"), "Lines 5 and 7 give the same entry"),
    (MARKET.replace("3 2 .5", "3 2"), "Line 7: expected a row, a column and a value"),
    (MARKET.replace("real", "pattern"), "not 'pattern'"),
    (gzip.compress(MARKET.encode())[:-12], "damaged or cut short"),
    (npy_header((10**5, 10**5)), "10,000,000,000 entries. The limit"),
    (zipped({"A.npy": npy_header((10**5, 10**5))}), "10,000,000,000 entries. The limit"),
    (saved(np.save, MATRIX)[:-8], "damaged or cut short"),
    (saved(np.save, np.ones(3)), "two dimensions"),
    (saved(np.save, MATRIX + 1j), "row 1, column 1 is complex"),
    (saved(np.savez, A=MATRIX, B=MATRIX), r"several square matrices \(A, B\)"),
    (saved(scipy_io.savemat, {"a": np.ones(3), "b": 1}), "no square matrix"),
    (b"MATLAB 7.3".ljust(124) + b"\x00\x02IM", "-v7"),
    (zipped({"xl/workbook.xml": ""}), "xlsx file is damaged"),
    (bytes(range(256)), "neither text nor a known binary format"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[text for _, text in REFUSED])
def test_refusal_names_the_cause_and_the_file(content, message):
    with pytest.raises(InputError, match=f"^In '.*matrix': .*{message}"):
        read(content)


class Marker:
    """Unpickling it creates a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("save", [np.save, np.savez, lambda file, x: pickle.dump(x, file)])
def test_nothing_is_unpickled(tmp_path, save):
    with pytest.raises(InputError, match="pickle"):
        read(saved(save, np.array([[Marker(tmp_path / "ran")]])))
    assert not (tmp_path / "ran").exists()


def test_missing_file_and_folder(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="Cannot read the file"):
            load_matrix(path)


def test_rounding_asymmetry_is_averaged_with_a_note():
    loaded = load_matrix(MATRIX + 1e-12 * np.eye(3, k=1))
    assert (loaded.matrix != loaded.matrix.T).nnz == 0
    assert "up to rounding" in loaded.notes[0]
    assert load_matrix(MATRIX).notes == []


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.float16,
        np.complex128,
        np.vectorize(Fraction),
        sparse.csr_matrix,
        sparse.lil_array,
        sparse.dia_array,
    ],
)
def test_arrays(convert):
    assert (load_matrix(convert(MATRIX)).matrix.toarray() == MATRIX).all()


def test_the_callers_matrix_is_not_shared():
    source = sparse.csr_array(MATRIX)
    load_matrix(source).matrix.data[:] = 0
    assert (source.toarray() == MATRIX).all()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "empty"),
        ([[1, 0], [1]], "differ in length"),
        (None, "Expected a path"),
        ([["x"]], "'x'"),
    ],
)
def test_bad_arrays(source, message):
    with pytest.raises(InputError, match=message):
        load_matrix(source)


def test_definiteness_of_a_large_sparse_matrix():
    def path_matrix(diagonal):
        return sparse.diags_array([-1.0, diagonal, -1.0], offsets=[-1, 0, 1], shape=(5000, 5000))

    assert load_matrix(path_matrix(2)).matrix.shape == (5000, 5000)
    with pytest.raises(InputError, match="is negative"):
        load_matrix(path_matrix(1.99999))


@pytest.mark.skipif(not SHARED.is_dir(), reason="the collection of real matrices is absent")
def test_real_matrices_read_as_scipy_reads_them():
    paths = sorted(SHARED.glob("*.mtx"))
    assert paths
    for path in paths:
        assert (load_matrix(path).matrix != sparse.csr_array(scipy_io.mmread(path))).nnz == 0
