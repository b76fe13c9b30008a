"""Square, real, finite, symmetric and positive definite, or a refusal that says where."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpotrf
from scipy.sparse.linalg import splu

from numerics.matrix_files.entries import nearest_float
from numerics.matrix_files.limits import LARGEST_EXACT, MAX_ENTRIES, require_shape
from theory.errors import InputError

#: Relative to sqrt(a_ii a_jj). It admits single precision, and six printed digits.
ROUNDING_ASYMMETRY = 1e-5
_EPSILON = float(np.finfo(float).eps)
_LARGEST_DENSE = 2000
_BLOCK = 1 << 20


def mirrored(array: Any) -> Any:
    """The symmetric matrix of which one triangle is given, if the other holds only zeros."""
    floats = _real_sparse(array)
    below, above = sparse.tril(floats, -1), sparse.triu(floats, 1)
    if below.nnz and above.nnz:
        return array
    if sparse.issparse(array):
        return floats + below.T + above.T
    lower = array.T if above.nnz else array
    return np.where(np.tri(len(array), dtype=bool), lower, lower.T)


def validated(source: Any, notes: list[str], close_calls: bool = False) -> Any:
    """A copy as a ``csr_array`` of floats. Messages count rows and columns from 1."""
    matrix = _real_sparse(source)
    if (bad := ~np.isfinite(matrix.data)).any():
        i, j = _place(matrix, int(bad.argmax()))
        raise InputError(f"The entry in {_named(i, j)} is {matrix[i, j]}, not a finite number.")
    if (bad := matrix.diagonal() <= 0).any():
        i = int(bad.argmax())
        raise InputError(
            f"The matrix is not positive definite: the entry in {_named(i, i)} is {matrix[i, i]:g}."
        )
    matrix = _symmetric(matrix, notes)
    unit = unit_diagonal(matrix)
    if flaw := _flaw(unit):
        unit.data *= 1 - 1e-9
        unit.setdiag(1.0)
        if _flaw(unit):
            raise InputError(f"The matrix is not positive definite: {flaw}.")
        if not close_calls:  # or else the caller decides from the exact entries
            raise InputError(
                f"The matrix is not positive definite in floating point: {flaw}."
                + " Rounding may be the cause, and --certify uses the exact entries."
                * (matrix.shape[0] <= LARGEST_EXACT)
            )
    return matrix


def is_valid(array: Any) -> bool:
    try:
        validated(array, [])
    except InputError:
        return False
    return True


def unit_diagonal(matrix: Any) -> Any:
    """D^(-1/2) A D^(-1/2), exactly symmetric and with exact ones on the diagonal."""
    root, result = np.sqrt(matrix.diagonal()), matrix.copy()
    for start, block in row_blocks(matrix):
        result.data[matrix.indptr[start] :][: block.nnz] = _relative(block, start, root)
    result.setdiag(1.0)
    return result


def row_blocks(matrix: Any) -> Iterator[tuple[int, Any]]:
    """Copies of a few rows at a time, each with the index of its first. They keep memory low."""
    cuts = np.searchsorted(matrix.indptr, range(_BLOCK, matrix.nnz, _BLOCK)).tolist()
    for start, stop in pairwise(sorted({0, *cuts, matrix.shape[0]})):
        yield start, matrix[start:stop]


def _relative(block: Any, start: int, root: Any) -> Any:
    of_rows = np.repeat(root[start : start + block.shape[0]], np.diff(block.indptr))
    with np.errstate(over="ignore"):
        return block.data / (of_rows * root[block.indices])


def _place(matrix: Any, position: int) -> tuple[int, int]:
    return int(np.searchsorted(matrix.indptr, position, "right")) - 1, int(matrix.indices[position])


def _named(i: int, j: int) -> str:
    return f"row {i + 1}, column {j + 1}"


def _real_sparse(source: Any) -> Any:
    array = _floats(source) if source.dtype.kind not in "biufc" else source
    if array.dtype.kind == "c":
        array = sparse.csr_array(array, dtype=complex)
        if (bad := array.data.imag != 0).any():
            place = _named(*_place(array, int(bad.argmax())))
            raise InputError(f"The entry in {place} is complex. The matrix must be real.")
        array = array.real
    if not sparse.issparse(array):
        return _compressed(array)
    matrix = sparse.csr_array(array.astype(float))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def _compressed(array: Any) -> Any:
    """SciPy's own conversion passes through coordinates, which take four times the memory."""
    stored = array != 0
    index = np.int32 if array.size < 2**31 else np.int64
    starts = np.r_[0, stored.sum(axis=1).cumsum()].astype(index)
    columns = np.broadcast_to(np.arange(len(array), dtype=index), array.shape)[stored]
    return sparse.csr_array((array[stored].astype(float, copy=False), columns, starts), array.shape)


def as_array(source: Any) -> Any:
    """A square NumPy or SciPy array, with the entries of any other matrix as they are."""
    if sparse.issparse(source):
        require_shape(source.shape)
        return source
    rows = source
    if not isinstance(source, np.ndarray) and hasattr(source, "tolist"):  # mpmath, SymPy, FLINT
        rows = source.tolist()
    try:
        array = np.asarray(rows)
        if isinstance(rows, list | tuple) and array.size <= LARGEST_EXACT**2:
            # NumPy would round a long integer beside a float, and print a float beside a string.
            array = array if array.dtype.kind == "c" else np.array(rows, object)
    except ValueError:
        raise InputError("The matrix is not square: its rows differ in length.") from None
    if array.ndim == 0:
        raise InputError(f"Expected a path, an array or a list of rows, but got {source!r:.40}.")
    require_shape(array.shape)
    if np.ma.is_masked(source):
        raise InputError(f"The entry in {_named(*np.argwhere(source.mask)[0])} is masked.")
    return array


def _floats(array: Any) -> Any:
    values = np.empty(array.shape)
    for (i, j), entry in np.ndenumerate(array):
        try:
            values[i, j] = nearest_float(entry)
        except (TypeError, ValueError, ArithmeticError):
            raise InputError(
                f"The entry in {_named(i, j)} is '{entry!s:.40}', not a real floating-point number."
            ) from None
    return values


def _symmetric(matrix: Any, notes: list[str]) -> Any:
    transpose, root = matrix.T.tocsr(), np.sqrt(matrix.diagonal())
    worst, i, j = 0.0, 0, 0
    for start, block in row_blocks(matrix):
        skew = abs(block - transpose[start : start + block.shape[0]])
        if (sizes := _relative(skew, start, root)).max(initial=0) > worst:
            row, j = _place(skew, int(sizes.argmax()))
            worst, i = float(sizes.max()), start + row
    if not worst:
        return matrix
    if worst > ROUNDING_ASYMMETRY:
        ends = (m.indices[m.indptr[:-1]] for m in (matrix, transpose))  # each row's first column
        triangular = any((first == np.arange(len(root))).all() for first in ends)
        raise InputError(
            f"The matrix is not symmetric: {_named(i, j)} holds {matrix[i, j]:.9g}, but "
            f"{_named(j, i)} holds {matrix[j, i]:.9g}."
            + (" Only one triangle is filled in: --layout triangle mirrors it." * triangular)
        )
    notes.append(
        f"The matrix is symmetric only up to rounding ({worst:.1e} of the diagonal), "
        "so it was averaged with its transpose."
    )
    matrix.data /= 2
    transpose.data /= 2
    if np.array_equal(matrix.indices, transpose.indices):
        matrix.data += transpose.data
        matrix.eliminate_zeros()
        return matrix
    return matrix + transpose


def _flaw(unit: Any) -> str:
    """Why the matrix is not positive definite as floats hold it, or nothing if it is."""
    n, widest = unit.shape[0], 0.0
    for start, block in row_blocks(unit):
        beside = abs(block - sparse.eye_array(*block.shape, k=start, format="csr"))
        if beside.nnz and beside.data.max() >= 1:
            i, j = _place(beside, int(beside.data.argmax()))
            i += start
            return (
                f"the square of the entry in {_named(i, j)} is not below "
                f"the product of the diagonal entries in rows {i + 1} and {j + 1}"
            )
        widest = max(widest, beside.sum(axis=1).max())
    noise = 4 * n * _EPSILON
    if widest < 1 - noise:  # Gershgorin's discs
        return ""
    dense = n <= _LARGEST_DENSE or is_dense(unit)
    try:
        rows, pivots = _dense_pivots(unit) if dense else _sparse_pivots(unit)
    except RuntimeError:
        return "it is singular"
    if (bad := pivots <= noise).any():
        first = int(bad.argmax())
        kind = "negative" if pivots[first] < -noise else "zero up to rounding"
        return f"in the Cholesky factorisation, the pivot of row {rows[first] + 1} is {kind}"
    return ""


def is_dense(matrix: Any) -> bool:
    """Whether a sparse factorisation would fill in, and be the slower one."""
    n = matrix.shape[0]
    return bool(
        matrix.nnz > n * n // (100 if _LARGEST_DENSE < n <= math.isqrt(MAX_ENTRIES) else 20)
    )


def _dense_pivots(unit: Any) -> tuple[Any, Any]:
    factor, failure = dpotrf(unit.toarray().T, lower=True, overwrite_a=True)
    pivots = factor.diagonal() ** 2
    if failure:
        pivots[failure - 1] = min(factor[failure - 1, failure - 1], 0)
    return np.arange(len(pivots)), pivots


def symmetric_factors(matrix: Any) -> Any:
    """A sparse LU factorisation with pivots on the diagonal, so that U holds those of LDL'."""
    try:
        return splu(
            matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
    except RuntimeError as error:
        if "singular" in str(error):
            raise
        raise MemoryError(error) from None  # how SuperLU reports a failed allocation


def _sparse_pivots(unit: Any) -> tuple[Any, Any]:
    factors = symmetric_factors(unit)
    rows = np.argsort(factors.perm_c)
    on_diagonal = rows == np.argsort(factors.perm_r)  # only a zero pivot is passed over
    return rows, np.where(on_diagonal, factors.U.diagonal(), 0)
