"""Lists of edges, in the forms that Python's tables and graphs give them."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _native
from ._errors import InputError

EDGE_FORMS = "(u, v), (u, v, p) or (u, v, attributes)"
# What pandas calls a row's label, in `itertuples` and in `to_records`.
ROW_LABELS = ("Index", "index")


def listed(edges: Any) -> list[tuple[Any, ...]]:  # noqa: ANN401
    """Each edge as `(u, v, attributes)`."""
    if hasattr(edges, "itertuples"):
        edges = edges.itertuples(index=False, name=None)
    if not isinstance(edges, Iterable) or isinstance(edges, bytes) or type(edges) is dict:
        kind = type(edges).__name__
        raise TypeError(f"a network is a path, a graph, a DataFrame or a list of edges, not {kind}")
    if _has_keys(edges):
        edges = [edge[:2] for edge in edges]
    no_attributes: dict[str, object] = {}
    rows: list[tuple[Any, ...]] = []
    attribute = functools.cache(_attribute)
    for edge in edges:
        values, names = (edge, ()) if type(edge) is tuple else _fields(edge)
        match values:
            case (u, v):
                rows.append((u, v, no_attributes))
            case (u, v, Mapping() as attributes):
                rows.append((u, v, attributes))
            case (u, v, third):
                rows.append((u, v, {attribute(names[2]) if names else "p": third}))
            case _:
                raise InputError(f"{edge!r} is not an edge: give {EDGE_FORMS}")
    return rows


def _fields(edge: Any) -> tuple[Any, Sequence[str]]:  # noqa: ANN401
    """A row's values, and their names if it has any, without its label."""
    names = getattr(edge, "_fields", None) or getattr(getattr(edge, "dtype", None), "names", None)
    values = edge.tolist() if hasattr(edge, "tolist") else edge
    if names and names[0] in ROW_LABELS:
        return values[1:], names[1:]
    return values, names or ()


def _attribute(field: str) -> str:
    """A third field is the probability, unless its name says that it is something else."""
    return field if _native.has_meaning(field) else "p"


def _has_keys(edges: object) -> bool:
    """Whether it is a view of a multigraph whose rows are `(u, v, key)`."""
    kind = type(edges)
    if not (kind.__module__.startswith("networkx") and "Multi" in kind.__name__):
        return False
    return getattr(edges, "keys", False) is not False and getattr(edges, "_data", False) is False
