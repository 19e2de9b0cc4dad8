"""Arrays with a row for each scenario, and a column for each edge, vertex or risk."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from ._errors import InputError
from ._table import turned

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Rows: TypeAlias = tuple[str, "NDArray[np.float64]"] | None


def rows_of(name: str, given: ArrayLike | None, parts: Sequence[Hashable]) -> Rows:
    """An argument's name and its rows, if it was given."""
    import numpy as np

    if given is None:
        return None
    rows, columns = np.atleast_2d(np.asarray(given, dtype=np.float64)), len(parts)
    if rows.ndim > 2 or rows.shape[1] not in (1, columns):
        raise InputError(f"{name} has the shape {rows.shape}: give it {columns} columns, or one")
    if rows.shape[1] > 1 and (places := _places(name, given, parts)) is not None:
        rows = rows[:, places]
    return name, np.broadcast_to(rows, (len(rows), columns))


def count_of(tables: Iterable[Rows]) -> int:
    """The number of scenarios."""
    counts = {len(rows) for _, rows in filter(None, tables)} - {1}
    if len(counts) > 1:
        raise InputError(f"the arrays have {sorted(counts)} rows: give each as many, or one")
    return max(counts, default=1)


def packed(tables: Iterable[Rows]) -> list[tuple[str, bytes] | None]:
    return [table and (table[0], table[1].tobytes()) for table in tables]


def _places(name: str, table: object, parts: Sequence[Hashable]) -> list[int] | None:
    """The column of each part, if a DataFrame's columns or a Series' rows are labelled by them."""
    axes = getattr(table, "axes", None)
    # The labels that pandas makes up say nothing.
    if not axes or type(axes[-1]).__name__ == "RangeIndex":
        return None
    places: dict[Hashable, int] = {label: place for place, label in enumerate(axes[-1])}
    if name.startswith("edge"):
        places = {turned(label): place for label, place in places.items()} | places
    missing = [part for part in parts if part not in places]
    if len(missing) == len(parts):
        return None
    found = [places[part] for part in parts if part in places]
    if len(set(found)) < len(parts):
        lacked = missing[0] if missing else next(p for p in parts if p not in axes[-1])
        raise InputError(f"{name} has no column labelled {lacked!r}: label all of them, or none")
    return found
