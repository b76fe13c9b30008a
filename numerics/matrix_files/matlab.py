"""MATLAB's binary files.

Versions 5 to 7 are read here. SciPy's compiled reader crashes on a damaged tag, fails beside a
string object, and loads a whole struct before it tells the size of any member.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import IO, Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat, whosmat

from numerics.matrix_files.arrays import with_valid_indices
from numerics.matrix_files.choices import Choices, is_square
from numerics.matrix_files.limits import (
    DECLARED,
    MAX_BYTES,
    MAX_PARTS,
    reading,
    require_bytes,
    require_entries,
    require_shape,
    require_within,
)
from theory.errors import InputError

#: The types of data elements, and the classes of arrays, as "MAT-File Format" numbers them.
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_NUMBERS |= {12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _SPARSE, _NUMERIC = 1, 2, 5, range(5, 16)
_LOGICAL, _COMPLEX = 0x200, 0x800
_HEAD = 4096  # bytes that hold an array's class, shape and name


def is_version_4(head: bytes) -> bool:
    """The format has no signature, but a header of five integers and then a name."""
    for order, machine in (("<", 0), (">", 1000)):
        kind, _, _, imaginary, length = struct.unpack(order + "5I", head[:20].ljust(20))
        named = 1 < length < 200 and head[19 + length : 20 + length] == b"\0"
        if 0 <= kind - machine < 53 and imaginary < 2 and named:
            return True
    return False


def read_version_4(file: IO[bytes], choices: Choices) -> Any:
    """SciPy's reader of this version is written in Python, and reports damage by an exception."""
    with reading(".mat"), warnings.catch_warnings(action="error"):
        _require_version_4_sizes(file)
        shapes = {name: shape for name, shape, kind in whosmat(file) if kind != "char"}
        name = choices.square(shapes)
        require_shape(shapes[name], DECLARED)
        return loadmat(file, variable_names=[name])[name]


def _require_version_4_sizes(file: IO[bytes]) -> None:
    order, count = "<" if file.read(4)[1:] == bytes(3) else ">", 0
    file.seek(0)
    while header := file.read(20):
        kind, rows, columns, imaginary, length = struct.unpack(order + "5I", header)
        require_within(count := count + 1, MAX_PARTS, "The file", "variables")
        require_entries(rows - 1 if kind % 10 == 2 else rows * columns, DECLARED)
        size = (8, 4, 4, 2, 2, 1)[kind // 10 % 10] * (2 if imaginary and kind % 10 != 2 else 1)
        require_bytes(length + rows * columns * size)
        file.seek(length + rows * columns * size, io.SEEK_CUR)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """Types and contents. Up to four bytes may share the eight of their tag."""
    while len(data):
        kind, size = struct.unpack_from(order + "II", data)
        start, kind, size = (4, kind & 0xFFFF, kind >> 16) if kind >> 16 else (8, kind, size)
        yield kind, data[start : start + size]
        data = data[(start + size + 7) // 8 * 8 :]


def _numbers(element: tuple[int, memoryview], order: str) -> Any:
    if element[0] not in _NUMBERS:
        raise ValueError(f"numbers have the unknown type {element[0]}")
    return np.frombuffer(element[1], order + _NUMBERS[element[0]])


@dataclass
class _Array:
    flags: int
    shape: tuple[int, ...]
    name: str
    rest: Iterator[tuple[int, memoryview]]
    order: str

    @staticmethod
    def of(data: memoryview, order: str) -> "_Array":
        parts = _elements(data, order)
        flags = int(_numbers(next(parts), order)[0]) if len(data) else 0
        if flags & 0xFF not in (_CELL, _STRUCT, *_NUMERIC):  # objects have other headers
            return _Array(0, (), "", parts, order)
        shape = tuple(_numbers(next(parts), order)[:32].astype(np.uint32).tolist())
        return _Array(flags, shape, bytes(next(parts)[1][:_HEAD]).decode("latin-1"), parts, order)

    @property
    def kind(self) -> int:
        return self.flags & 0xFF

    def members(self, path: str) -> Iterator[tuple[str, "_Array"]]:
        """Everything within a struct or a cell array, named as MATLAB would reach it."""
        count = math.prod(self.shape)
        if self.kind == _CELL:
            names = (f"{path}{{{k + 1}}}" for k in range(count))
        elif self.kind == _STRUCT:
            width, packed = int(_numbers(next(self.rest), self.order)[0]), next(self.rest)[1]
            require_within(len(packed) // max(width, 1), MAX_PARTS, "The file", "variables")
            fields = [
                bytes(packed[k : k + width]).partition(b"\0")[0].decode("latin-1")
                for k in range(0, len(packed), max(width, 1))
            ]
            names = (
                f"{path}({k + 1}).{field}" if count > 1 else f"{path}.{field}"
                for k in range(count if fields else 0)
                for field in fields
            )
        else:
            return
        for name, (_, data) in zip(names, self.rest, strict=False):
            yield name, (member := _Array.of(data, self.order))
            yield from member.members(name)

    def matrix(self) -> Any:
        require_shape(self.shape, DECLARED)
        n = self.shape[0]
        if self.kind != _SPARSE:
            require_entries(n * n, DECLARED)
            return self._values(slice(None)).reshape(n, n).T
        rows, starts = (_numbers(next(self.rest), self.order) for _ in range(2))
        require_entries(count := int(starts[n]), DECLARED)
        parts = (self._values(slice(count)), rows[:count], starts[: n + 1])
        native = tuple(part.astype(part.dtype.newbyteorder("=")) for part in parts)
        return with_valid_indices(sparse.csc_array(native, shape=(n, n)))

    def _values(self, used: slice) -> Any:
        kind, data = next(self.rest)
        # MATLAB tags the bytes of a sparse logical array as doubles.
        bytewise = self.flags & _LOGICAL and self.kind == _SPARSE and data[:1] == b"\1"
        real = _numbers((2 if bytewise else kind, data), self.order)[used]
        if self.flags & _COMPLEX:
            return real + 1j * _numbers(next(self.rest), self.order)[used].reshape(real.shape)
        return real


def _variable(file: IO[bytes], place: int, order: str, whole: bool) -> memoryview:
    """The content of the variable at this place, or just enough of it for the header."""
    file.seek(place)
    kind, size = struct.unpack(order + "II", file.read(8))
    if kind == _MATRIX:
        return memoryview(file.read(min(size, MAX_BYTES if whole else _HEAD)))
    if kind != _COMPRESSED:
        raise ValueError(f"a variable has the unknown type {kind}")
    inflater, data, step = zlib.decompressobj(), bytearray(), 1 << 14 if whole else _HEAD
    while not inflater.eof and (whole or len(data) < _HEAD):
        if not (block := file.read(min(step, place + 8 + size - file.tell()))):
            raise ValueError("the compressed data ends early")
        data += inflater.decompress(block, 0 if whole else _HEAD)
        if whole and len(data) >= 8:
            declared = struct.unpack_from(order + "I", data, 4)[0]
            require_bytes(declared, "The variable")
            if len(data) > declared + 16:
                raise ValueError("a variable is longer than it declares")
    return memoryview(data)[8:]


def read_version_5(file: IO[bytes], order: str, choices: Choices) -> Any:
    """SuiteSparse's Problem.A comes first, then the variables, and then what they contain."""
    with reading(".mat"):
        heads = {}
        for count, place in enumerate(_places(file, order), 1):
            require_within(count, MAX_PARTS, "The file", "variables")
            head = _Array.of(_variable(file, place, order, whole=False), order)
            if head.name:  # the data of objects is in a variable with no name
                heads[head.name] = (place, head.kind, head.shape)
        shapes = {name: shape for name, (_, kind, shape) in heads.items() if kind in _NUMERIC}
        square = [name for name, shape in shapes.items() if is_square(shape)]
        closed = {name: heads[name][0] for name in heads if name not in shapes}
        opened = list(closed)
        if choices.variable in shapes or (choices.variable is None and square):
            opened = ["Problem"] if "Problem" in opened and choices.variable is None else []
        members = _members(file, order, {name: closed.pop(name) for name in opened})
        inner = {name: array.shape for name, array in members.items()}
        shapes |= {name: shape for name, shape in inner.items() if shape != (1, 1)} or inner
        first = ["Problem.A"] if "Problem.A" in members else square
        others = []
        if choices.variable is None and len(first) == 1:
            found = [*(x for x in shapes if is_square(shapes[x])), *_within(file, order, closed)]
            others = [x for x in found if x not in first]
        if choices.variable is None and (others or "Problem.A" in members):
            choices.prefer(name := first[0], others)
        else:
            alone = len(shapes) == 1 and choices.variable is None
            if (name := choices.square(shapes)) in members and alone:
                choices.prefer(name, ())
        if name in members:
            return members[name].matrix()
        place, kind, shape = heads[name]
        require_shape(shape, DECLARED)
        require_entries(0 if kind == _SPARSE else math.prod(shape), DECLARED)
        return _Array.of(_variable(file, place, order, whole=True), order).matrix()


def _within(file: IO[bytes], order: str, places: dict[str, int]) -> list[str]:
    """The square matrices in these variables. That they cannot be read is no fault of another."""
    try:
        with reading(".mat"):
            return [k for k, x in _members(file, order, places).items() if is_square(x.shape)]
    except (InputError, MemoryError):
        return [f"{name} (not searched)" for name in places]


def _places(file: IO[bytes], order: str) -> Iterator[int]:
    place, end = 128, file.seek(0, io.SEEK_END)
    while place < end:
        file.seek(place)
        size = struct.unpack(order + "II", file.read(8))[1]
        yield place
        place += 8 + size


def _members(file: IO[bytes], order: str, places: dict[str, int]) -> dict[str, _Array]:
    found: list[tuple[str, _Array]] = []
    total = 0
    for name, place in places.items():
        data = _variable(file, place, order, whole=True)
        require_bytes(total := total + len(data))
        found += islice(_Array.of(data, order).members(name), MAX_PARTS + 1)
        require_within(len(found), MAX_PARTS, "The file", "variables")
    return {name: array for name, array in found if array.kind in _NUMERIC}
