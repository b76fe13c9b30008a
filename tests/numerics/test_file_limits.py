"""Oversized and damaged files get one message, before they take memory or reach compiled code."""

import gzip
import io
import struct
import subprocess
import sys
import tarfile
import tracemalloc
import zipfile
import zlib

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

from numerics.matrix_files import load_matrix, validation
from tests.conftest import ROOT
from tests.numerics.saving import read, saved, workbook, zipped
from theory.errors import InputError

MATRIX = np.array([[4.0, 1, 0], [1, 3, 1], [0, 1, 2]])
SHAPE = struct.pack("<4i", 5, 8, 3, 3)  # the element that holds a variable's dimensions


def mat(variables, **options):
    return saved(scipy_io.savemat, variables, **options)


def declaring(variables, n):
    return mat(variables).replace(SHAPE, struct.pack("<4i", 5, 8, n, n))


def compressed_mat(size):
    content = zlib.compress(struct.pack("<II", 14, size) + mat({"A": MATRIX})[136:])
    return mat({})[:128] + struct.pack("<II", 15, len(content)) + content


def tar_header(size):
    member = tarfile.TarInfo("a.mtx")
    member.size = size
    return gzip.compress(member.tobuf())


def zip_header(name, size):
    content = bytearray(zipped({name: "1"}))
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, size)
    return bytes(content)


OVERSIZED = {
    "lines": lambda: gzip.compress(b"1\n" * 10**6, 1) * 30,
    "rows": lambda: "1\n" * 100_001,
    "one line": lambda: gzip.compress(b"1," * 10**6, 1) * 30,
    "tar": lambda: tar_header(2**30),
    "zip": lambda: zip_header("a.csv", 2**30),
    "xlsx": lambda: zip_header("xl/workbook.xml", 2**27),
    "mat": lambda: declaring({"A": MATRIX}, 6000),
    "problem": lambda: declaring({"Problem": {"A": MATRIX}}, 6000),
    "sparse problem": lambda: declaring({"Problem": {"A": sparse.csc_array(MATRIX)}}, 10**7),
    "compressed mat": lambda: compressed_mat(2**30),
    "mat 4": lambda: struct.pack("<5I", 0, 10**5, 10**5, 0, 2) + b"A\0",
    "triplets": lambda: "1 1 1\n2000000000 2000000000 1\n",
    "boeing": lambda: "title\n1 1 1 1\nRSA 9 9 900000000 0\n(4I1) (4I1) (4E20.12)\n",
    "octave": lambda: "# name: A\n# type: matrix\n# rows: 6000\n# columns: 6000\n1\n",
}


@pytest.mark.parametrize("content", OVERSIZED.values(), ids=OVERSIZED)
def test_limits_come_before_the_work(content):
    with pytest.raises(InputError, match="limit"):
        read(content())


def test_a_table_takes_little_more_memory_than_its_text_and_its_floats(tmp_path):
    n = 600
    np.savetxt(tmp_path / "a.csv", 0.25 + n * np.eye(n), "%g", ",")
    tracemalloc.start()
    try:
        assert load_matrix(tmp_path / "a.csv").matrix.nnz == n * n
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 100 * n * n


def test_blocks_of_rows_keep_their_places(monkeypatch):
    monkeypatch.setattr(validation, "_BLOCK", 2)
    scaled = validation.unit_diagonal(load_matrix(MATRIX).matrix).toarray()
    assert scaled == pytest.approx(MATRIX / np.sqrt(np.outer([4, 3, 2], [4, 3, 2])))
    with pytest.raises(InputError, match="row 2, column 3 holds 1, but row 3, column 2 holds 2"):
        load_matrix([[4, 1, 0], [1, 3, 1], [0, 2, 2]])
    with pytest.raises(InputError, match="square of the entry in row 2, column 3"):
        load_matrix([[4, 1, 0], [1, 3, 3], [0, 3, 2]])


@pytest.mark.parametrize("kind", [np.array, np.int16, sparse.csc_array])
@pytest.mark.parametrize("compressed", [False, True])
def test_matlab_files_read_as_scipy_reads_them(kind, compressed):
    cell = np.array([["text", None]], object)
    cell[0, 1] = {"K": kind(MATRIX), "id": 7}
    content = mat({"title": "x", "runs": cell}, do_compression=compressed)
    theirs = scipy_io.loadmat(io.BytesIO(content))["runs"][0, 1]["K"][0, 0]
    loaded = read(content)
    assert (loaded.matrix != sparse.csr_array(theirs)).nnz == 0
    assert "'runs{2}.K'" in loaded.notes[0]


@pytest.mark.parametrize(
    ("variables", "taken", "other"),
    [
        ({"P": np.eye(3), "model": {"A": MATRIX}}, "P", "model.A"),
        ({"P": np.eye(3, dtype=bool), "Problem": {"K": MATRIX}}, "P", "Problem.K"),
        ({"K": MATRIX, "Problem": {"A": np.eye(3)}}, "Problem.A", "K"),
        ({"data": {"K": MATRIX}, "Problem": {"A": np.eye(3)}}, "Problem.A", "data.K"),
    ],
)
def test_a_matlab_file_names_the_matrices_that_were_passed_over(variables, taken, other):
    loaded = read(mat(variables))
    assert (loaded.matrix.toarray() == np.eye(3)).all()
    assert loaded.notes == [
        f"The matrix was taken from '{taken}'. The file also holds {other}: choose with --variable."
    ]
    assert (read(mat(variables), variable=other).matrix.toarray() == MATRIX).all()


def test_a_refusal_names_them_too():
    with pytest.raises(InputError, match=r"from 'mask'. The file also holds data\.A"):
        read(mat({"mask": np.ones((3, 3), bool), "data": {"A": MATRIX}}))


def test_a_damaged_struct_does_not_spoil_a_variable_beside_it():
    content = mat({"A": MATRIX, "data": {"K": np.eye(40)}})
    place = content.index(b"K\0") + 20
    assert "data (not searched)" in read(content[:place]).notes[0]


@pytest.mark.parametrize(
    "content",
    [
        mat({"s": {"A": sparse.csc_array(MATRIX)}})[128:],
        mat({"A": sparse.csc_array(MATRIX)}, format="4"),
    ],
    ids=["version 5", "version 4"],
)
def test_any_damaged_byte_gives_a_message_or_a_matrix(content):
    start = mat({})[:128] if content[0] == 14 else b""
    refused = 0
    for place in range(len(content)):
        try:
            read(start + content[:place] + b"\xf3" + content[place + 1 :])
        except InputError:
            refused += 1
    assert refused > 40


def test_a_workbook_with_entities_is_refused():
    source = zipfile.ZipFile(io.BytesIO(workbook(K=[[2, 1], [1, 2]])))
    files = {name: source.read(name) for name in source.namelist()}
    sheet = "xl/worksheets/sheet2.xml"
    files[sheet] = b'<!DOCTYPE a [<!ENTITY b "2">]>' + files[sheet].replace(b">2<", b">&b;<")
    with pytest.raises(InputError, match="damaged"):
        read(zipped(files))


def test_a_lack_of_memory_is_one_message(monkeypatch):
    def exhausted(array):
        raise MemoryError

    monkeypatch.setattr(validation, "_compressed", exhausted)
    with pytest.raises(InputError, match="not enough memory"):
        read("2 1\n1 2")


def test_the_command_survives_a_damaged_file():
    path = ROOT / "tests" / "data" / "matrix-files" / "damaged.mat"
    command = [sys.executable, "-m", "proofs_check", "analyze", str(path)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 2
    assert "is damaged" in " ".join(done.stderr.split())
