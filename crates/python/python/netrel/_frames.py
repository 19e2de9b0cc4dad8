"""DataFrames and lists of rows, as tables for the reader."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol

from . import _native


class DataFrame(Protocol):
    """A pandas DataFrame."""

    @property
    def columns(self) -> Any: ...  # noqa: ANN401


def is_frame(value: object) -> bool:
    return hasattr(value, "itertuples")


def with_index(frame: Any, key: str) -> Any:  # noqa: ANN401
    """The frame with its index as columns too, if that says something.

    An index with no name is the `key`, unless it only counts the rows.
    """
    names = list(frame.index.names)
    if names == [None] and frame.index.dtype.kind not in "iu":
        names = [key]
    frame = frame.copy(deep=False)
    for level, name in reversed(list(enumerate(names))):
        if name is not None and name not in frame.columns:
            frame.insert(0, name, frame.index.get_level_values(level))
    return frame


def with_keys(frame: Any) -> Any:  # noqa: ANN401
    """The same for a table whose key is found by its values, which a count of the rows may be."""
    counts_rows = frame.index.names == [None] and frame.index.dtype.kind in "iu"
    return with_index(frame.rename_axis("index") if counts_rows else frame, "id")


def of_frame(frame: Any, name: Callable[[Any], object] | None = None) -> _native.Table:  # noqa: ANN401
    """`name` gives the tuples that are nodes their names, and leaves others as they are."""
    rows = frame.itertuples(name=None)
    if name is not None:
        rows = ([name(own) if type(own) is tuple else own for own in row] for row in rows)
    return _native.Table(frame.columns, rows)


def of_rows(first: Iterable[str], rows: list[Mapping[str, object]]) -> _native.Table:
    columns = dict.fromkeys([*first, *(column for row in rows for column in row)])
    return _native.Table(columns, ([n, *map(row.get, columns)] for n, row in enumerate(rows)))
