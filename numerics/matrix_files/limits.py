"""How large a matrix may be. Headers are checked before anything is allocated."""

from collections.abc import Iterator
from contextlib import contextmanager

from numerics.certified.check import LARGEST_SIZE
from theory.errors import InputError

MAX_SIZE = 1_000_000
#: Stored entries in a file: a dense matrix of size 5,000.
MAX_ENTRIES = 25_000_000
#: Of a file, after decompression.
MAX_BYTES = 1 << 29
#: The lines of a text, or the cells of a table: the entries, and room for comments and labels.
MAX_CELLS = 26_000_000
#: The rows of a table, the files of an archive, or the variables of a file.
MAX_PARTS = 100_000
#: Characters in a line. Only a pasted matrix may have longer ones.
MAX_LINE = 1 << 22
#: Characters of a pasted matrix, which is held whole.
MAX_PASTED = 1 << 27
MAX_LATEX = 1 << 23
#: Bytes of a workbook, after decompression.
MAX_WORKBOOK = 1 << 26
#: Up to this size the entries are kept as they were written, since they can be certified.
LARGEST_EXACT = LARGEST_SIZE
#: Of an exact entry.
MAX_DIGITS = 4000

DECLARED = "The matrix that the header declares"


def require_shape(shape: tuple[int, ...], subject: str = "The matrix") -> None:
    if 0 in shape:
        raise InputError(f"{subject} is empty.")
    if len(shape) != 2:
        raise InputError(f"{subject} must have two dimensions, but its shape is {shape}.")
    if shape[0] != shape[1]:
        raise InputError(f"{subject} is not square: it is {shape[0]} by {shape[1]}.")
    require_at_most(shape[0], MAX_SIZE, subject, "rows")


def require_entries(count: int, subject: str) -> None:
    require_at_most(count, MAX_ENTRIES, subject, "entries")


def require_at_most(count: int, limit: int, subject: str, things: str) -> None:
    if count > limit:
        raise InputError(f"{subject} has {count:,} {things}. The limit is {limit:,}.")


def require_within(count: int, limit: int, subject: str, things: str) -> None:
    """For a count that is still running."""
    if count > limit:
        raise InputError(f"{subject} has more {things} than the limit of {limit:,}.")


def require_few_comments(count: int) -> None:
    """Excel may write all the 1,048,576 rows of a sheet, however empty."""
    require_within(count, 1_100_000, "The file", "comments and empty rows")


def require_bytes(count: int, subject: str = "The content", limit: int = MAX_BYTES) -> None:
    if count > limit:
        raise InputError(f"{subject} is larger than the limit of {limit >> 20} MiB.")


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """The libraries report damage by a dozen kinds of exception."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise InputError(f"The {kind} file is damaged or cut short ({cause:.200}).") from None
