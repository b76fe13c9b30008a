"""NumPy's and MATLAB's binary files. Nothing is ever unpickled."""

import io
import math
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from scipy import sparse
from scipy.io import loadmat, whosmat

from numerics.matrix_files.limits import MAX_BYTES, require_entries, require_shape
from theory.errors import InputError

_DECLARED = "The matrix that the header declares"


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    """The libraries report damage by a dozen kinds of exception."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The {kind} file is damaged or cut short ({error}).") from None


def _declared_shape(stream: IO[bytes]) -> tuple[int, ...]:
    first = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise InputError(
            "The file holds pickled objects, which could run code. Save an array of floats with "
            "numpy.save, or a sparse matrix with scipy.sparse.save_npz."
        )
    require_entries(math.prod(shape), _DECLARED)
    if math.prod(shape) * dtype.itemsize > MAX_BYTES:
        raise InputError(f"{_DECLARED} is larger than the limit of {MAX_BYTES >> 20} MiB.")
    return shape


def read_npy(data: bytes) -> Any:
    with _reading(".npy"):
        require_shape(_declared_shape(io.BytesIO(data)))
        return np.load(io.BytesIO(data), allow_pickle=False)


def read_npz(data: bytes, variable: str | None, notes: list[str]) -> Any:
    with _reading(".npz"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        shapes = {
            name.removesuffix(".npy"): _declared_shape(archive.open(name))
            for name in archive.namelist()
            if name.endswith(".npy")
        }
        if not shapes:
            raise InputError(
                "The file is a zip archive or a workbook, and holds no NumPy array. "
                "Unpack it, or save the sheet as CSV."
            )
        arrays = np.load(io.BytesIO(data), allow_pickle=False)
        if not {"format", "shape", "data"} <= shapes.keys():
            return arrays[_chosen(shapes, variable, notes)]
        require_shape(tuple(map(int, arrays["shape"])), _DECLARED)
        return _with_valid_indices(sparse.load_npz(io.BytesIO(data)))


def read_mat(data: bytes, variable: str | None, notes: list[str]) -> Any:
    if b"\x02" in data[124:126]:
        raise InputError("MATLAB's format 7.3 is not read. Save the matrix with the option -v7.")
    with _reading(".mat"):
        listed = whosmat(io.BytesIO(data))
        kinds = {name: kind for name, _, kind in listed}
        shapes = {name: shape for name, shape, kind in listed if kind not in ("cell", "char")}
        if kinds.get("Problem") == "struct" and not variable:  # SuiteSparse
            problem = loadmat(io.BytesIO(data), variable_names=["Problem"])["Problem"]
            if "A" in problem.dtype.names:
                notes.append("The matrix was taken from 'Problem.A'.")
                return _with_valid_indices(problem["A"][0, 0])
        name = _chosen({k: v for k, v in shapes.items() if kinds[k] != "struct"}, variable, notes)
        require_shape(shapes[name], _DECLARED)
        if kinds[name] != "sparse":
            require_entries(math.prod(shapes[name]), _DECLARED)
        return _with_valid_indices(loadmat(io.BytesIO(data), variable_names=[name])[name])


def _with_valid_indices(matrix: Any) -> Any:
    """SciPy's compiled routines trust the indices of a compressed matrix."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _chosen(shapes: Mapping[str, tuple[int, ...]], variable: str | None, notes: list[str]) -> str:
    if variable is not None:
        if variable not in shapes:
            raise InputError(f"There is no variable '{variable}'. Choose from {', '.join(shapes)}.")
        return variable
    if len(shapes) == 1:
        return next(iter(shapes))
    square = [name for name, s in shapes.items() if len(s) == 2 and s[0] == s[1] > 1]
    if not square:
        found = ", ".join(f"'{name}' has shape {shape}" for name, shape in shapes.items())
        raise InputError(f"There is no square matrix: {found or 'no variable is numeric'}.")
    if len(square) > 1:
        raise InputError(
            f"There are several square matrices ({', '.join(square)}). Choose one with --variable."
        )
    notes.append(f"The matrix was taken from '{square[0]}', the only square array in the file.")
    return square[0]
