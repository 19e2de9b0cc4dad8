"""The questions. Each takes a path, a NetworkX graph, a DataFrame or a list of edges."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Literal

from . import _answers as a
from . import _native, _replies
from ._call import Call
from ._errors import InputError
from ._frames import DataFrame, is_frame
from ._network import NetworkLike, Path
from ._options import Bounded, BoundedAndOrdered, Method, Ordered, Terminals
from ._traffic import Traffic

if TYPE_CHECKING:
    from typing_extensions import Unpack


def reliability(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    sources: Iterable[Hashable] | None = None,
    method: Literal["auto", "sweep", "tree", "bdd", "edge-expansion", "node-expansion", "sample"]
    | None = None,
    **options: Unpack[BoundedAndOrdered],
) -> a.Reliability:
    """The chance that the `terminals` stay connected, or that one of the `sources` reaches each.

    The answer is exact where that is within reach, and otherwise has certified bounds, with an
    estimate where those stay wide. With directed edges and no sources, the first terminal is the
    source.
    """
    own = {"terminals": terminals, "sources": sources, "method": method}
    return _replies.reliability(Call("reliability", network, {**own, **options}))


def supply(
    network: NetworkLike,
    *,
    sources: Iterable[Hashable] | None = None,
    demand_column: str | None = None,
    importance: bool = False,
    top: int | None = None,
    method: Method = None,
    geojson: Path | None = None,
    **options: Unpack[Bounded],
) -> a.Supply:
    """How often, and for how long, each vertex is cut off from all `sources`.

    A file's reservoirs, tanks or generators are the default sources. `importance` also finds how
    much of the loss each part causes. `top` is how many rows the printed summary has.
    """
    own = {
        "method": method,
        "sources": sources,
        "demand_column": demand_column,
        "importance": importance,
        "top": top,
    }
    return _replies.supply(Call("supply", network, {**own, "geojson": geojson, **options}))


def shortfall(
    network: NetworkLike,
    *,
    over: Iterable[float | str] | None = None,
    sources: Iterable[Hashable] | None = None,
    demand_column: str | None = None,
    method: Method = None,
    **options: Unpack[Bounded],
) -> a.Shortfall:
    """How likely, and how often, more than each amount in `over` is cut off at once.

    Each is a demand, or a share such as "5%". By default they are round steps. At least 48 of 53
    sensors report unless more than 5 are cut off.
    """
    own = {"over": over, "sources": sources, "demand_column": demand_column, "method": method}
    return _replies.shortfall(Call("shortfall", network, {**own, **options}))


def importance(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    sources: Iterable[Hashable] | None = None,
    by: Literal["birnbaum", "criticality", "achievement-worth", "reduction-worth"] | None = None,
    top: int | None = None,
    method: Method = None,
    geojson: Path | None = None,
    **options: Unpack[BoundedAndOrdered],
) -> a.Importance:
    """How much each edge, vertex and shared risk matters to the reliability.

    The printed summary has the `top` parts `by` one measure, and the tables have all of them.
    """
    own = {"method": method, "terminals": terminals, "sources": sources, "by": by, "top": top}
    return _replies.importance(Call("importance", network, {**own, "geojson": geojson, **options}))


def pairs(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    traffic: Traffic | None = None,
    protection: Literal["any", "none", "1+1"] | None = None,
    target_availability: float | None = None,
    importance: bool = False,
    top: int | None = None,
    method: Method = None,
    geojson: Path | None = None,
    **options: Unpack[Bounded],
) -> a.Pairs:
    """The chance that each two `terminals` are apart. By default they are all vertices.

    `traffic` lists demands in their place: a file, a DataFrame, ``{(source, target): amount}``,
    ``{source: {target: amount}}``, or triples. Any working route serves them, unless `protection`
    keeps them to the shortest (``"none"``) or to two fixed routes (``"1+1"``).
    """
    own = {
        "terminals": terminals,
        "traffic": traffic,
        "protection": protection,
        "target_availability": target_availability,
        "importance": importance,
        "top": top,
        "method": method,
        "geojson": geojson,
    }
    return _replies.pairs(Call("pairs", network, {**own, **options}))


def upgrade(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    sources: Iterable[Hashable] | None = None,
    k: int | None = None,
    budget: float | None = None,
    candidates: NetworkLike | None = None,
    new_edge_p: float | None = None,
    renew: Path | DataFrame | None = None,
    renew_factor: float | None = None,
    cost_per_km: float | None = None,
    new_device: str | None = None,
    new_device_cost: float | None = None,
    new_sources: bool = False,
    new_source_cost: float | None = None,
    by_customers: bool = False,
    demand_column: str | None = None,
    top: int | None = None,
    method: Method = None,
    report: Path | None = None,
    geojson: Path | None = None,
    **options: Unpack[Bounded],
) -> a.Upgrade:
    """The `k` investments, or those within a `budget`, that help most.

    With `terminals` they lower the unreliability, and without them the expected loss of supply.
    `candidates` is a network of the links on offer, each with a `cost` if there is a budget.
    Without it, any two vertices that have no link can get one that works with `new_edge_p`.
    `renew` is a table of edges by id, with their costs and their rates once renewed, and
    `renew_factor` offers every edge. `new_device` offers every solid end, and `new_sources` every
    vertex. `report` is where to write a page with the plan.
    """
    offers = {
        "candidates": candidates,
        "new_edge_p": new_edge_p,
        "renew": renew,
        "renew_factor": renew_factor,
        "new_device": new_device,
        "new_sources": new_sources or None,
    }
    if all(own is None for own in offers.values()):
        raise InputError(
            "say what could be done: give candidates or new_edge_p, renew or renew_factor, "
            "new_device, or new_sources"
        )
    own = {
        "terminals": terminals,
        "sources": sources,
        "k": k,
        "budget": budget,
        "cost_per_km": cost_per_km,
        "new_device_cost": new_device_cost,
        "new_source_cost": new_source_cost,
        "by_customers": by_customers,
        "demand_column": demand_column,
        "top": top,
        "method": method,
        "report": report,
        "geojson": geojson,
    }
    call = Call("upgrade", network, {**own, **offers, **options}, "netrel.upgrade(...)")
    return _replies.upgrade(call)


def hops(
    network: NetworkLike,
    *,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    k: int | None = None,
    groups: Iterable[tuple[int, Iterable[Hashable]]] | None = None,
    outwards: bool = False,
    within: int | None = None,
    max_hops: int | None = None,
    delay_per_km: float | None = None,
    method: Method = None,
    **options: Unpack[Bounded],
) -> a.Hops:
    """How many hops it takes for `k` of the `sources` to reach any of the `targets`.

    Each of `groups` is a further k with its sources. `outwards` turns it round: any source must
    reach k targets. Routes of over `max_hops` count as not arriving. With `delay_per_km`, each edge
    counts as its length times that.
    """
    own = {
        "method": method,
        "sources": sources,
        "targets": targets,
        "k": k,
        "groups": groups,
        "outwards": outwards,
        "within": within,
        "max_hops": max_hops,
        "delay_per_km": delay_per_km,
    }
    return _replies.hops(Call("hops", network, {**own, **options}))


def select(
    network: NetworkLike,
    *,
    k: int,
    method: Literal["ktr", "local", "exact", "exhaustive", "random"] | None = None,
    **options: Unpack[Bounded],
) -> a.Selection:
    """The `k` vertices that are likeliest to stay connected. `method="exact"` proves its choice."""
    own = {"k": k, "method": method}
    return _replies.select(Call("select", network, {**own, **options}))


def cuts(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    sources: Iterable[Hashable] | None = None,
    paths: bool = False,
    max_size: int | None = None,
    top: int | None = None,
    count: bool = True,
    geojson: Path | None = None,
    **options: Unpack[Ordered],
) -> a.Cuts:
    """The `top` minimal cut sets, or path sets, the most probable first.

    On a wide network, give a small `max_size`, or `count=False` to find only the likeliest cuts.
    """
    own = {
        "terminals": terminals,
        "sources": sources,
        "paths": paths,
        "max_size": max_size,
        "top": top,
        "count": count,
    }
    return _replies.cuts(Call("cuts", network, {**own, "geojson": geojson, **options}))


def polynomial(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    **options: Unpack[Ordered],
) -> a.Polynomial:
    """The working states, counted by how many edges are up."""
    own = {"terminals": terminals}
    return _replies.polynomial(Call("polynomial", network, {**own, **options}))


def lifetime(
    network: NetworkLike,
    *,
    terminals: Terminals | None = None,
    sources: Iterable[Hashable] | None = None,
    over: float | str | None = None,
    demand_column: str | None = None,
    at: Iterable[float] | None = None,
    edge_rate: float | None = None,
    edge_scale: float | None = None,
    edge_shape: float | None = None,
    vertex_rate: float | None = None,
    vertex_scale: float | None = None,
    vertex_shape: float | None = None,
    method: Method = None,
    **options: Unpack[BoundedAndOrdered],
) -> a.Lifetime:
    """The mean time to failure with no repair, and the reliability `at` some times.

    Parts with no lifetime of their own get a failure rate, or a Weibull scale and shape. With
    `over` in place of terminals, the network lives until more than that demand, or a share such as
    "5%", is cut off from the `sources`.
    """
    own = {
        "method": method,
        "terminals": terminals,
        "sources": sources,
        "over": None if over is None else [over],
        "demand_column": demand_column,
        "at": at,
        "edge_rate": edge_rate,
        "edge_scale": edge_scale,
        "edge_shape": edge_shape,
        "vertex_rate": vertex_rate,
        "vertex_scale": vertex_scale,
        "vertex_shape": vertex_shape,
    }
    return _replies.lifetime(Call("lifetime", network, {**own, **options}))


def report(
    network: NetworkLike,
    *,
    output: Path | None = None,
    title: str | None = None,
    terminals: Terminals | None = None,
    sources: Iterable[Hashable] | None = None,
    demand_column: str | None = None,
    method: Method = None,
    **options: Unpack[Bounded],
) -> a.Report:
    """One HTML page on the `terminals`, or else on supply. It is also written to any `output`."""
    own = {
        "method": method,
        "title": title,
        "terminals": terminals,
        "sources": sources,
        "demand_column": demand_column,
    }
    given = {name: _repeatable(value) for name, value in {**own, **options}.items()}
    is_file = isinstance(network, str | os.PathLike)
    stated = [_stated(name, value) for name, value in given.items() if value is not None]
    request = ", ".join([repr(_repeatable(network)) if is_file else "graph", *stated])
    if title is None and not is_file:
        given["title"] = getattr(network, "name", "") or "Network"
    call = Call("report", network, given, f"netrel.report({request})")
    page = call.reply.output.decode()
    if output is not None:
        _native.write(output, page, call.reply.inputs)
    return a.Report(call.reply.summary, page)


def _stated(name: str, value: object) -> str:
    """The rows of a table are left out, as a graph's edges are."""
    if name == "device_table" and not isinstance(value, str):
        return f"{name}=devices"
    return f"{name}={name if is_frame(value) else repr(value)}"


def _repeatable(value: object) -> object:
    """A value that can be both printed and used, as an iterator cannot."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    is_whole = isinstance(value, str | Mapping) or is_frame(value)
    if isinstance(value, Iterable) and not is_whole:
        return list(value)
    return value
