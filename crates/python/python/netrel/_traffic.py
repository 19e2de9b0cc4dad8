"""Demands between pairs of nodes, as a table for the reader."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._frames import DataFrame, is_frame, of_frame, of_rows, with_index
from ._network import Network, Path

Traffic = (
    Path
    | DataFrame
    | Mapping[tuple[Hashable, Hashable], float]
    | Mapping[Hashable, Mapping[Hashable, float]]
    | Iterable[tuple[Hashable, Hashable, float]]
)
COLUMNS = ("source", "target", "demand")


def traffic_table(given: Any, network: Network) -> _native.Table:  # noqa: ANN401
    if is_frame(given):
        return of_frame(with_index(given, "index"), network.name)
    rows: list[Mapping[str, object]] = []
    for row in _flattened(given) if isinstance(given, Mapping) else given:
        if isinstance(row, str) or not isinstance(row, Iterable) or len(own := [*row]) != 3:
            raise TypeError(f"traffic has {row!r}: give a source, a target and an amount")
        rows.append(dict(zip(COLUMNS, [*map(network.name, own[:2]), own[2]], strict=True)))
    return of_rows(COLUMNS, rows)


def _flattened(given: Mapping[Any, Any]) -> Iterator[tuple[Any, ...]]:
    for key, value in given.items():
        if isinstance(value, Mapping):
            yield from ((key, *own) for own in value.items())
        else:
            yield (*key, value) if isinstance(key, tuple) else (key, value)
