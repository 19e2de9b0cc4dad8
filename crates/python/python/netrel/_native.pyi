from collections.abc import Callable, Hashable, Iterable, Sequence
from os import PathLike
from typing import Any, TypeAlias, final

__all__ = [
    "VERSION",
    "Compiled",
    "Graph",
    "Listing",
    "Reply",
    "ask",
    "flags_of",
    "has_meaning",
    "write",
]

VERSION: str

_Probabilities: TypeAlias = tuple[str, bool, bytes]

@final
class Graph:
    @staticmethod
    def of_adjacency(
        names: list[str],
        places: dict[Hashable, int],
        nodes: Iterable[Any],
        adjacency: Iterable[Any],
        directed: bool,
        multigraph: bool,
        numbers_are_ids: bool,
    ) -> Graph: ...
    @property
    def edge_count(self) -> int: ...
    @property
    def has_loose_ends(self) -> bool: ...
    @staticmethod
    def of_edges(names: list[str], places: dict[Hashable, int], edges: Iterable[Any]) -> Graph: ...

@final
class Listing:
    def vertices(self) -> list[str]: ...
    def edges(self) -> list[tuple[int | None, str, str, str | None, bool]]: ...

@final
class Compiled:
    def node_count(self) -> int: ...
    def risks(self) -> list[str]: ...
    def evaluate(self, count: int, tables: Sequence[_Probabilities | None]) -> bytes: ...

@final
class Reply:
    @property
    def output(self) -> bytes: ...
    @property
    def summary(self) -> str: ...
    @property
    def remarks(self) -> list[tuple[bool, str]]: ...
    @property
    def listing(self) -> Listing | None: ...
    @property
    def model(self) -> Compiled | None: ...
    @property
    def error(self) -> BaseException | None: ...

def ask(
    words: list[str],
    graph: Graph | None,
    candidates: Graph | None,
    risk_table: str | None,
    device_table: str | None,
    order: Callable[[Listing], list[int]] | None,
    threads: int | None,
    is_brief: bool,
    request: str,
) -> Reply: ...
def flags_of(command: str) -> list[str]: ...
def has_meaning(name: str) -> bool: ...
def write(path: str | PathLike[str], text: str) -> None: ...
