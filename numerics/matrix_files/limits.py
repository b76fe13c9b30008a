"""How large a matrix may be. Headers are checked before anything is allocated."""

from theory.errors import InputError

MAX_SIZE = 1_000_000
#: Stored entries in a file: a dense matrix of size 5,000.
MAX_ENTRIES = 25_000_000
#: Of a file, after decompression.
MAX_BYTES = 1 << 29
#: Up to this size the entries are kept as they were written.
LARGEST_EXACT = 200
#: Of an exact entry.
MAX_DIGITS = 4000


def require_shape(shape: tuple[int, ...], subject: str = "The matrix") -> None:
    if 0 in shape:
        raise InputError(f"{subject} is empty.")
    if len(shape) != 2:
        raise InputError(f"{subject} must have two dimensions, but its shape is {shape}.")
    if shape[0] != shape[1]:
        raise InputError(f"{subject} is not square: it is {shape[0]} by {shape[1]}.")
    if shape[0] > MAX_SIZE:
        raise InputError(f"{subject} has {shape[0]:,} rows. The limit is {MAX_SIZE:,}.")


def require_entries(count: int, subject: str) -> None:
    if count > MAX_ENTRIES:
        raise InputError(f"{subject} has {count:,} entries. The limit is {MAX_ENTRIES:,}.")
