"""What the caller chose where a file can be read in two ways, and what was assumed otherwise."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from theory.errors import InputError
from theory.language.names import suggestion

LAYOUTS = {
    "table": "a square table",
    "triangle": "one triangle",
    "sized": "a size line and then the rows",
    "triplets": "triplets of row, column and value",
    "sized-triplets": "a size line and then triplets",
    "packed-lower": "a list of the lower triangle by rows",
    "packed-upper": "a list of the upper triangle by rows",
    "packed-full": "a list of all the entries",
}
T = TypeVar("T")


@dataclass
class Choices:
    """A reader that follows a choice resets it to None, so that none is passed over in silence."""

    layout: str | None
    variable: str | None
    notes: list[str] = field(default_factory=list)
    #: The note on matrices that were passed over, which a refusal repeats.
    others: str = ""

    def __post_init__(self) -> None:
        if self.layout not in (None, *LAYOUTS):
            raise InputError(
                f"The layout must be one of {', '.join(LAYOUTS)}, not {self.layout!r}."
                + suggestion(str(self.layout), LAYOUTS)
            )

    def require_used(self) -> None:
        if self.variable is not None:
            raise InputError(f"There is one matrix, and no variable '{self.variable}' to choose.")
        if self.layout not in (None, "table", "triangle"):
            raise InputError(f"The layout '{self.layout}' is only for plain text and workbooks.")

    def among(self, names: Collection[str], likely: Collection[str], plural: str) -> str:
        """The name that was asked for, or else the only likely one."""
        if (wanted := self.variable) is not None:
            if wanted not in names:
                raise InputError(f"There is no '{wanted}' to choose. There is: {_listed(names)}.")
            self.variable = None
            return wanted
        if len(likely) > 1:
            raise InputError(
                f"There are several {plural} ({_listed(likely)}). Choose one with --variable."
            )
        return next(iter(likely))

    def prefer(self, name: str, others: Collection[str]) -> None:
        """Says that ``name`` was taken, and how to get any of the other square matrices."""
        self.notes.append(f"The matrix was taken from '{name}'.")
        if others:
            self.notes[-1] += f" The file also holds {_listed(others)}: choose with --variable."
            self.others = self.notes[-1]

    def square(self, shapes: Mapping[str, tuple[int, ...]]) -> str:
        """The name of the array that is meant."""
        square = [name for name, shape in shapes.items() if is_square(shape)]
        if self.variable is not None or len(shapes) == 1:
            return self.among(shapes, shapes, "square matrices")
        if not square:
            found = _listed(f"'{name}' has shape {shape}" for name, shape in shapes.items())
            raise InputError(f"There is no square matrix: {found}.")
        name = self.among(shapes, square, "square matrices")
        self.notes.append(f"The matrix was taken from '{name}', the only square array in the file.")
        return name


def is_square(shape: tuple[int, ...]) -> bool:
    return len(shape) == 2 and shape[0] == shape[1] > 1


def named(pairs: Iterable[tuple[str | None, T]]) -> dict[str, T]:
    """An item with no name, or with one that is taken, goes by its position from 1."""
    items: dict[str, T] = {}
    for position, (name, item) in enumerate(pairs, 1):
        items[name if name and name not in items and not name.isdigit() else str(position)] = item
    return items


def _listed(names: Iterable[str]) -> str:
    first = [f"{name:.100}" for name in islice(names, 21)]
    return ", ".join(first[:20] + ["..."] * (len(first) > 20)) or "nothing numeric"
