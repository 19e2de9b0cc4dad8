"""The caller's network, and the way between its nodes and edges and netrel's names."""

from __future__ import annotations

import itertools
import os
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol, TypeAlias, cast

from . import _native
from ._edge_list import listed
from ._errors import InputError
from ._frames import DataFrame, is_frame, of_frame, with_index
from ._table import turned


class NetworkXGraph(Protocol):
    """Any of NetworkX's four graph classes."""

    @property
    def nodes(self) -> Any: ...  # noqa: ANN401
    @property
    def edges(self) -> Any: ...  # noqa: ANN401
    def adjacency(self) -> Iterable[Any]: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...


Path: TypeAlias = str | os.PathLike[str]
NetworkLike: TypeAlias = Path | NetworkXGraph | DataFrame | Iterable[Sequence[Any]]

# How the values that stand for a missing one print.
BLANKS = frozenset({"None", "nan", "NaN", "<NA>", "NaT"})


class Edge(NamedTuple):
    key: Hashable
    source: Hashable
    target: Hashable
    is_directed: bool


class Network:
    """A path, a graph, a DataFrame or a list of edges. It may be candidates for a `whole` network.

    If it is `keyed`, a multigraph's keys are ids even if they are numbers, so long as none repeats.
    """

    def __init__(
        self,
        given: NetworkLike,
        whole: Network | None = None,
        keyed: bool = False,
    ) -> None:
        self.path = os.fspath(given) if isinstance(given, (str, os.PathLike)) else None
        self.graph: _native.Graph | None = None
        self._places: dict[Hashable, int] = {}
        self._names: list[str] = []
        self._given: NetworkXGraph | list[tuple[Any, ...]] = []
        self.table: _native.Table | None = None
        self._frame: Any = None
        namer = whole.name if whole else None
        if self.path is not None:
            return
        # The numbers that pandas gives to columns with no names are no header.
        if is_frame(given) and any(isinstance(own, str) for own in cast(DataFrame, given).columns):
            self._frame = with_index(given, "id")
            self.table = of_frame(self._frame, whole.name_if_node if whole else None)
            return
        if hasattr(given, "is_multigraph"):
            self._given = graph = cast(NetworkXGraph, given)
            named = self._number(graph.nodes, namer)
            keys = [key for *_, key in graph.edges] if keyed and graph.is_multigraph() else []
            kind = graph.is_directed(), graph.is_multigraph(), 0 < len(set(keys)) == len(keys)
            nodes = graph.nodes(data=True)
            self.graph = _native.Graph.of_adjacency(*named, nodes, graph.adjacency(), *kind)
        else:
            self._given = edges = listed(given)
            named = self._number(dict.fromkeys(end for edge in edges for end in edge[:2]), namer)
            self.graph = _native.Graph.of_edges(*named, edges)

    def _number(
        self, nodes: Iterable[Hashable], namer: Callable[[Hashable], str] | None
    ) -> tuple[list[str], dict[Hashable, int]]:
        self._places = dict(zip(nodes, itertools.count()))
        texts = list(map(str, nodes))
        if not BLANKS.isdisjoint(texts):
            _refuse_blanks(nodes)
        self._names = list(map(namer, nodes)) if namer else _distinct(texts)
        return self._names, self._places

    def check_ends(self) -> None:
        """Refuses devices that could land at the wrong end of their edge."""
        if self.graph is not None and self.graph.has_loose_ends:
            raise InputError(
                "an undirected graph does not keep which end of an edge is `from` and which is "
                "`to`, and the devices there differ: give a DiGraph with directed=False, a list "
                "of edges or a device_table, or say ignore_devices=True"
            )

    def name(self, node: Hashable) -> str:
        """What is not a node may still be a label, or an id in a file."""
        place = self._places.get(node)
        if place is not None:
            return self._names[place]
        return str(node) if self.table is None else _native.cell(node)

    def name_if_node(self, value: Hashable) -> Hashable:
        return self.name(value) if value in self._places else value

    def is_mask(self, values: Sequence[object]) -> bool:
        """Whether they are booleans that would pass for the nodes 0 and 1."""
        return any(map(_is_boolean, values)) and not any(map(_is_boolean, self._places))

    @cached_property
    def _nodes(self) -> dict[str, Hashable]:
        return dict(zip(self._names, self._places, strict=True))

    def find_nodes(self, listing: _native.Listing) -> None:
        """Learns which of a DataFrame's values the vertices are, from the columns with most."""
        if self._frame is None:
            return
        names = set(listing.vertices())
        columns = [
            {name: own for own in column.tolist() if (name := _native.cell(own)) in names}
            for _, column in self._frame.items()
        ]
        for column in sorted(columns, key=len)[-2:]:
            self._nodes.update({name: _hashable(own) for name, own in column.items()})

    def node(self, name: str) -> Hashable:
        return self._nodes.get(name, name)

    @cached_property
    def given_keys(self) -> list[Hashable]:
        """The edges of a graph or a list, as NetworkX would name them."""
        if isinstance(self._given, list):
            return _told_apart([edge[:2] for edge in self._given])
        return list(self._given.edges)

    def edges(self, listing: _native.Listing) -> list[Edge]:
        """The edges that were read, which merging or dropping may have made fewer."""
        read = listing.edges()
        if self.graph is not None:
            # Records count from 1, and a graph's nodes come before its edges.
            first = 1 if isinstance(self._given, list) else 1 + len(self._names)
            keys = [self.given_keys[(line or 0) - first] for line, *_ in read]
        else:
            keys = [own_id for *_, own_id, _ in read]
            if None in keys or len(set(keys)) < len(keys):
                keys = _told_apart([tuple(map(self.node, edge[1:3])) for edge in read])
        return [
            Edge(key, self.node(source), self.node(target), is_directed)
            for key, (_, source, target, _, is_directed) in zip(keys, read, strict=True)
        ]

    def numbers(self, order: Sequence[Hashable], listing: _native.Listing) -> list[int]:
        """The numbers of some edges."""
        edges = self.edges(listing)
        numbers = {turned(edge.key): n for n, edge in enumerate(edges) if not edge.is_directed}
        numbers |= {edge.key: n for n, edge in enumerate(edges)}
        for key in order:
            if key not in numbers:
                example = f": they are named like {edges[0].key!r}" if edges else ""
                raise InputError(f"order has {key!r}, which is not an edge{example}")
        return [numbers[key] for key in order]


def _refuse_blanks(nodes: Iterable[Hashable]) -> None:
    """All the edges that lack an end would meet in one vertex."""
    for node in nodes:
        if str(node) in BLANKS and not isinstance(node, str):
            raise InputError(f"an edge has the blank end {node}: fill it in, or leave the edge out")


def _hashable(value: Any) -> Any:  # noqa: ANN401
    return tuple(value) if isinstance(value, list) else value


def _is_boolean(value: object) -> bool:
    # NumPy's is no subclass of Python's, and has had both names.
    return type(value).__name__ in ("bool", "bool_")


def _distinct(names: list[str]) -> list[str]:
    """A different name for each node, though 1 and "1" print alike."""
    taken = set(names)
    if len(taken) < len(names):
        uses: Counter[str] = Counter()
        for place, name in enumerate(names):
            uses[name] += 1
            if uses[name] > 1:
                while f"{name} #{uses[name]}" in taken:
                    uses[name] += 1
                names[place] = f"{name} #{uses[name]}"
    return names


def _told_apart(pairs: Sequence[tuple[Any, ...]]) -> list[Hashable]:
    """Numbers parallel edges from 0, as a multigraph does, if there are any."""
    uses: Counter[frozenset[Hashable]] = Counter()
    keys: list[Hashable] = []
    for pair in pairs:
        keys.append((*pair, uses[frozenset(pair)]))
        uses[frozenset(pair)] += 1
    return keys if len(uses) < len(keys) else list(pairs)
