"""NumPy's binary files. Nothing is ever unpickled."""

import math
import zipfile
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from numerics.matrix_files.choices import Choices
from numerics.matrix_files.limits import (
    DECLARED,
    reading,
    require_bytes,
    require_entries,
    require_shape,
)
from theory.errors import InputError


def _declared_shape(stream: IO[bytes]) -> tuple[int, ...]:
    first = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise InputError(
            "The file holds pickled objects, which could run code. Save an array of floats with "
            "numpy.save, or a sparse matrix with scipy.sparse.save_npz."
        )
    require_entries(math.prod(shape), DECLARED)
    require_bytes(math.prod(shape) * dtype.itemsize, DECLARED)
    return shape


def read_npy(file: IO[bytes]) -> Any:
    with reading(".npy"):
        require_shape(_declared_shape(file))
        file.seek(0)
        return np.load(file, allow_pickle=False)


def read_npz(file: IO[bytes], archive: zipfile.ZipFile, choices: Choices) -> Any:
    with reading(".npz"):
        shapes = {
            name.removesuffix(".npy"): _declared_shape(archive.open(name))
            for name in archive.namelist()
            if name.endswith(".npy")
        }
        if not {"format", "shape", "data"} <= shapes.keys():
            return npy.read_array(archive.open(choices.square(shapes) + ".npy"))
        require_bytes(sum(member.file_size for member in archive.infolist()))
        require_shape(tuple(map(int, npy.read_array(archive.open("shape.npy"))[:3])), DECLARED)
        file.seek(0)
        return with_valid_indices(sparse.load_npz(file))


def with_valid_indices(matrix: Any) -> Any:
    """SciPy's compiled routines trust the indices of a compressed matrix."""
    if hasattr(matrix, "check_format"):
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # SciPy skips this if the last is 0
            raise ValueError("the index pointers decrease")
        matrix.check_format(full_check=True)
    return matrix
