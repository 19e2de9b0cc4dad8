"""Comparing edge orders by the size of their diagrams."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native
from ._answers import Answer
from ._call import Call, Given, ask
from ._errors import InputError
from ._frames import is_frame
from ._network import Network, NetworkLike, Path
from ._options import Common, Terminals
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Run(NamedTuple):
    """One diagram built in one order. It has `bdd_nodes` if its `status` is "ok" or "trivial"."""

    run: int
    network: str
    terminals: list[Hashable]
    order: str
    root: Hashable
    simplified: bool
    construction: str
    status: Literal["ok", "trivial", "missing", "memory", "time"]
    bdd_nodes: int | None
    ite_calls: int | None
    max_frontier: int | None
    mean_frontier: float | None
    ordering_seconds: float
    seconds: float
    edge_order: list[Hashable]


class Contender(NamedTuple):
    """An order's `ratios` are the sizes of its diagrams over the smallest of each case.

    The geometric means are over the cases that it `solved`, and over those that all did.
    """

    order: str
    runs: int
    solved: int
    best: int
    mean_ratio: float | None
    common_mean_ratio: float | None
    ratios: list[float]


@dataclass(frozen=True, repr=False)
class Standings(Answer):
    """Unless it is `complete`, some orders have no run of some cases."""

    contenders: Table[Contender]
    cases: int
    common_cases: int
    trivial_cases: int
    complete: bool


@dataclass(frozen=True, repr=False)
class Study(Answer):
    """The `runs` that this call made. The `standings` also count those that it resumed from."""

    runs: Table[Run]
    standings: Standings


def orderings(
    networks: NetworkLike | Iterable[NetworkLike] | Mapping[str, NetworkLike],
    *,
    terminals: Terminals | None = None,
    terminal_sets: Path | None = None,
    random_terminals: Iterable[int] | None = None,
    draws: int | None = None,
    seed: int | None = None,
    orders: Iterable[str] | None = None,
    heuristics: Mapping[str, Callable[[Any], Iterable[Hashable]]] | None = None,
    order_files: Iterable[Path] | None = None,
    order_dirs: Iterable[Path] | None = None,
    roots: Iterable[Hashable] | None = None,
    each_root: bool = False,
    simplify: bool = True,
    both: bool = False,
    constructions: Iterable[Literal["frontier", "edge-expansion"]] | None = None,
    shard: str | None = None,
    csv: Path | None = None,
    resume: bool = False,
    svg: Path | None = None,
    td_dir: Path | None = None,
    dddmp_dir: Path | None = None,
    **options: Unpack[Common],
) -> Study:
    """Builds a diagram for each combination of network, terminals, root and order.

    `networks` is one, several, or a mapping from their names. `orders` are built-in ones, by
    default all. Each of the `heuristics` takes a network as it was given, and returns its edges in
    order. The limits apply to each run on its own.
    """
    given = _by_name(networks)
    named = {name: Network(own) for name, own in given.items()}

    def own_orders(name: str, listing: _native.Listing) -> list[tuple[str, list[int]]]:
        named[name].find_nodes(listing)
        return [
            (heuristic, named[name].numbers(list(order(given[name])), listing))
            for heuristic, order in (heuristics or {}).items()
        ]

    own = {
        "terminals": terminals,
        "terminal_sets": terminal_sets,
        "random_terminals": random_terminals,
        "draws": draws,
        "seed": seed,
        "orders": orders,
        "order_files": order_files,
        "order_dirs": order_dirs,
        "roots": roots,
        "each_root": each_root,
        "simplify": simplify,
        "both": both,
        "constructions": constructions,
        "shard": shard,
        "csv": csv,
        "resume": resume,
        "svg": svg,
        "td_dir": td_dir,
        "dddmp_dir": dddmp_dir,
    }
    call = Call("orderings", (), {**own, **options}, networks=named, orders=own_orders)
    answer, listings = call.answer(), call.reply.listings
    keys = {name: [e.key for e in own.edges(listings[name])] for name, own in named.items()}

    def run(row: dict[str, Any]) -> Run:
        name, node = row["file"], named[row["file"]].node
        row["terminals"], row["root"] = list(map(node, row["terminals"])), node(row["root"])
        row["network"], row["edge_order"] = name, [keys[name][n] for n in row["edge_order"]]
        return Run(*(row[field] for field in Run._fields))

    summary = call.reply.summary
    return Study(summary, Table(list(map(run, answer["runs"]))), _of(summary, answer["standings"]))


def standings(files: Iterable[Path], *, svg: Path | None = None) -> Standings:
    """Sums up the `csv` files of a study, and draws the performance profiles in any `svg`."""
    if isinstance(files, str | os.PathLike):
        files = [files]
    flags = [] if svg is None else [f"--svg={os.fspath(svg)}"]
    words = ["standings", "--json", *flags, "--", *(os.fspath(own) for own in files)]
    reply = ask(words, Given("", None), stacklevel=3)
    return _of(reply.summary, json.loads(reply.output))


def _of(summary: str, answer: dict[str, Any]) -> Standings:
    rows = [Contender(*(own[field] for field in Contender._fields)) for own in answer["contenders"]]
    counts = (answer[key] for key in ("cases", "common_cases", "trivial_cases", "complete"))
    return Standings(summary, Table(rows), *counts)


def _is_whole(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or hasattr(value, "adjacency") or is_frame(value)


def _by_name(networks: Any) -> dict[str, Any]:  # noqa: ANN401
    """A file goes by its path, and a graph with no name given by its place."""
    if isinstance(networks, Mapping):
        named = list(networks.items())
    else:
        listed = [networks] if _is_whole(networks) else list(networks)
        is_one = listed and not any(map(_is_whole, listed)) and isinstance(listed[0], tuple)
        named = [(f"network {n}", own) for n, own in enumerate([listed] if is_one else listed)]
    if not named:
        raise InputError("networks is empty: give at least one")
    return {
        os.fspath(own) if isinstance(own, str | os.PathLike) else str(name): own
        for name, own in named
    }
