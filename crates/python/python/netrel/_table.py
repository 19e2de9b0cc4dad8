"""Rows that can be looked up by the caller's own nodes and edges."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import Any, Generic, TypeVar

Row = TypeVar("Row", bound=tuple[Any, ...])

SHOWN_ROWS = 10


def first(row: tuple[Any, ...]) -> Hashable:
    key: Hashable = row[0]
    return key


def first_two(row: tuple[Any, ...]) -> Hashable:
    return row[:2]


def turned(key: Hashable) -> Hashable:
    """An edge or a pair, from its other end."""
    return (key[1], key[0], *key[2:]) if isinstance(key, tuple) and len(key) > 1 else key


class Table(Generic[Row]):
    """Named tuples, in the network's order.

    ``table[key]`` is the row of a node, an edge or a pair. Iterating gives the rows, so
    ``pandas.DataFrame(table)`` has one column for each field.
    """

    def __init__(
        self,
        rows: list[Row],
        key: Callable[[Row], Hashable] = first,
        either_way: bool = False,
    ) -> None:
        self._rows, self._key, self._either_way = rows, key, either_way

    @cached_property
    def _by_key(self) -> dict[Hashable, Row]:
        return {self._key(row): row for row in self._rows}

    def __getitem__(self, key: Hashable) -> Row:
        if self._either_way and key not in self._by_key and turned(key) in self._by_key:
            key = turned(key)
        return self._by_key[key]

    def __contains__(self, key: Hashable) -> bool:
        return key in self._by_key or (self._either_way and turned(key) in self._by_key)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self._rows == other._rows

    def __repr__(self) -> str:
        if not self._rows:
            return "(no rows)"
        shown = [[_cell(value) for value in row] for row in self._rows[:SHOWN_ROWS]]
        rows = [getattr(self._rows[0], "_fields"), *shown]  # noqa: B009
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        rest = len(self) - len(shown)
        return "\n".join(lines + [f"and {rest} more"] * (rest > 0))


def _cell(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
