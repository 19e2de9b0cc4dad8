"""The answers. Each prints as the command line's summary does."""

from __future__ import annotations

import html
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ._table import Table

Bounds: TypeAlias = tuple[float, float]
Stop: TypeAlias = Literal["time", "memory", "cancelled"] | None


@dataclass(frozen=True, repr=False)
class Answer:
    summary: str

    def __repr__(self) -> str:
        return self.summary.rstrip()


class Approach(NamedTuple):
    """What did the main work, and the most vertices that it held at once."""

    algorithm: str
    width: int
    order: str | None
    merges: int


@dataclass(frozen=True, repr=False)
class Solved(Answer):
    """An answer that says how it was reached, and why the work `ended`.

    If its `basis` is "estimate", its values come from so many `samples`, and `intervals` has the
    95% interval of each main figure, by name. An interval can miss the truth, but lies inside the
    certified bounds.
    """

    approach: Approach | None = field(default=None, kw_only=True, compare=False)
    ended: Literal[
        "exact", "met", "precise", "drawn", "rounding", "effort", "no-algorithm", "limit"
    ] = field(default="exact", kw_only=True, compare=False)
    basis: Literal["exact", "bounds", "estimate"] = field(
        default="exact", kw_only=True, compare=False
    )
    samples: int | None = field(default=None, kw_only=True, compare=False)
    intervals: Mapping[str, Bounds] = field(default_factory=dict, kw_only=True, compare=False)


class Estimate(NamedTuple):
    """What sampling suggests. Unlike bounds, it can be wrong."""

    unreliability: float
    unreliability_interval: Bounds
    confidence: float


@dataclass(frozen=True, repr=False)
class Reliability(Solved):
    """Unless it is `exact`, each value is the estimate, or else the middle of its certified bounds.

    `states` counts the work, for comparing orders. `stopped` is the limit that cut it short.
    """

    reliability: float
    unreliability: float
    exact: bool
    reliability_bounds: Bounds
    unreliability_bounds: Bounds
    estimate: Estimate | None
    underflow: bool
    stopped: Stop
    algorithm: str
    width: int
    states: int


class Isolator(NamedTuple):
    """A device, on an edge and at one of its ends. The `device` of a tie is "open"."""

    edge: Hashable
    node: Hashable
    device: str


class Segment(NamedTuple):
    """All that one fault takes down together, and the devices around it."""

    segment: int
    vertices: list[Hashable]
    edges: list[Hashable]
    isolated_by: list[Isolator]


def _no_segments() -> Table[Segment]:
    return Table([])


class EdgeImportance(NamedTuple):
    edge: Hashable
    source: Hashable
    target: Hashable
    birnbaum: float
    criticality: float | None
    achievement_worth: float | None
    reduction_worth: float | None
    segment: int | None = None
    birnbaum_interval: Bounds | None = None
    criticality_interval: Bounds | None = None


class VertexImportance(NamedTuple):
    vertex: Hashable
    birnbaum: float
    criticality: float | None
    achievement_worth: float | None
    reduction_worth: float | None
    segment: int | None = None
    birnbaum_interval: Bounds | None = None
    criticality_interval: Bounds | None = None


class RiskImportance(NamedTuple):
    risk: str
    birnbaum: float
    criticality: float | None
    achievement_worth: float | None
    reduction_worth: float | None
    birnbaum_interval: Bounds | None = None
    criticality_interval: Bounds | None = None


@dataclass(frozen=True, repr=False)
class Importance(Solved):
    """How much each part matters. Unless they are `supported`, the measures may be noise."""

    edges: Table[EdgeImportance]
    vertices: Table[VertexImportance]
    risks: Table[RiskImportance]
    exact: bool
    supported: bool
    undecided: float
    segments: Table[Segment] = field(default_factory=_no_segments)
    resolution: float = 0.0
    stopped: Stop = None


class VertexSupply(NamedTuple):
    vertex: Hashable
    demand: float
    hours_per_year: float
    frequency: float | None
    unreliability: float
    unreliability_low: float
    unreliability_high: float
    reachable: bool
    customers: float | None = None
    segment: int | None = None
    unreliability_interval: Bounds | None = None


class CustomerIndices(NamedTuple):
    """The indices with each vertex weighted by its customers, of whom there are so many in all."""

    customers: float
    saidi: float
    saidi_bounds: Bounds
    saifi: float | None
    caidi: float | None


@dataclass(frozen=True, repr=False)
class Supply(Solved):
    """Every vertex's supply. `importance` is to the expected loss, if it was asked for.

    `switching_loss` is the part of that loss that switching adds, and `energy_not_supplied` is the
    whole of it over a year, in the demand's unit times hours. With no devices, `segments` is empty
    and `segment_count` counts every vertex and edge.
    """

    vertices: Table[VertexSupply]
    sources: list[Hashable]
    total_demand: float
    demand_unit: str | None
    expected_loss: float
    expected_loss_bounds: Bounds
    saidi: float | None
    saifi: float | None
    caidi: float | None
    importance: Importance | None
    exact: bool
    underflow: bool
    stopped: Stop
    saidi_bounds: Bounds | None = None
    caidi_supplied: float | None = None
    by_customers: CustomerIndices | None = None
    switching_loss: float = 0.0
    energy_not_supplied: float = 0.0
    segments: Table[Segment] = field(default_factory=_no_segments)
    segment_count: int = 0
    device_count: int = 0
    fed_only_by_ties: list[Hashable] = field(default_factory=list)
    omits_switching: bool = False
    counts_momentary: bool = False


class ShortfallPoint(NamedTuple):
    """How likely more than `loss` is cut off at once, and how often in a year that begins."""

    loss: float
    share: float | None
    probability: float
    probability_bounds: Bounds
    probability_interval: Bounds | None
    hours_per_year: float
    frequency: float | None


@dataclass(frozen=True, repr=False)
class Shortfall(Solved):
    """The sizes of outages. The `unreachable_demand` is part of every one."""

    points: Table[ShortfallPoint]
    sources: list[Hashable]
    total_demand: float
    unreachable_demand: float
    demand_unit: str | None
    exact: bool
    underflow: bool
    stopped: Stop


class Pair(NamedTuple):
    source: Hashable
    target: Hashable
    unreliability: float
    unreliability_low: float
    unreliability_high: float
    unreliability_interval: Bounds | None = None


class Demand(NamedTuple):
    """The traffic between two sites. `routes` lists the edges of each fixed route, if it has any.

    `shared_risks` take down both routes, and `overlaps` says if they must share a link or a site.
    """

    source: Hashable
    target: Hashable
    demand: float
    unreliability: float
    missed: bool | None
    routes: list[list[Hashable]] | None
    overlaps: bool | None
    shared_risks: list[str] | None


def _no_demands() -> Table[Demand]:
    return Table([])


@dataclass(frozen=True, repr=False)
class Pairs(Solved):
    """The chance that each two sites are apart. `demands` has the same rows, with their traffic.

    `missed` counts those below the target availability, and `importance` is to the `expected_loss`.
    """

    pairs: Table[Pair]
    exact: bool
    underflow: bool
    stopped: Stop
    demands: Table[Demand] = field(default_factory=_no_demands)
    protection: str = "any"
    total_demand: float = 0.0
    expected_loss: float = 0.0
    expected_loss_bounds: Bounds = (0.0, 0.0)
    missed: int | None = None
    missed_bounds: tuple[int, int] | None = None
    importance: Importance | None = None


class AddedLink(NamedTuple):
    source: Hashable
    target: Hashable
    candidate: Hashable | None
    cost: float | None
    gain: float
    after: float


class Investment(NamedTuple):
    """One step of a plan. A renewal has its `edge`, a source its `vertex`, and a device both.

    A new link has its two ends as its `edge`. `spent` is the cost of the plan up to here.
    """

    step: int
    kind: Literal["link", "renewal", "device", "source"]
    edge: Hashable | None
    vertex: Hashable | None
    device: str | None
    cost: float | None
    spent: float | None
    gain: float
    gain_bounds: Bounds
    gain_interval: Bounds | None
    after: float
    after_bounds: Bounds


@dataclass(frozen=True, repr=False)
class Upgrade(Solved):
    """The `plan`, the links that it has `added`, and the `objective` before and after."""

    added: Table[AddedLink]
    objective: Literal["unreliability", "expected_loss"]
    before: float
    after: float
    after_bounds: Bounds
    proven_optimal: bool
    exact: bool
    stopped: Stop
    plan: Table[Investment] = field(default_factory=lambda: Table([]), kw_only=True, compare=False)
    before_bounds: Bounds | None = field(default=None, kw_only=True, compare=False)
    hours_per_year: float | None = field(default=None, kw_only=True, compare=False)
    hours_per_year_before: float | None = field(default=None, kw_only=True, compare=False)


class HopCount(NamedTuple):
    hops: int
    probability_low: float
    probability_high: float
    estimate: float | None = None
    interval: Bounds | None = None


@dataclass(frozen=True, repr=False)
class Hops(Solved):
    """How long the route is. `expected_hops` is its mean where there is one."""

    expected_hops: float | None
    expected_hops_bounds: Bounds | None
    distribution: Table[HopCount]
    within: float | None
    within_bounds: Bounds | None
    reliability: float
    unreliability: float
    unreliability_bounds: Bounds
    exact: bool
    underflow: bool
    stopped: Stop


@dataclass(frozen=True, repr=False)
class Selection(Solved):
    """The chosen vertices, and the chance that they stay connected."""

    terminals: list[Hashable]
    proven_optimal: bool
    reliability: float
    unreliability: float
    unreliability_bounds: Bounds
    exact: bool
    underflow: bool
    stopped: Stop


class MinimalSet(NamedTuple):
    size: int
    probability: float | None
    edges: list[Hashable]
    vertices: list[Hashable]
    risks: list[str]


@dataclass(frozen=True, repr=False)
class Cuts(Solved):
    """The first few minimal sets, and how many there are if they were counted."""

    sets: list[MinimalSet]
    count: int | None
    stopped: Stop = None


@dataclass(frozen=True, repr=False)
class Polynomial(Solved):
    """`counts[i]` is the number of working states with i edges up."""

    counts: list[int]
    total: int


class Survival(NamedTuple):
    time: float
    reliability: float
    unreliability: float
    unreliability_bounds: Bounds | None = None
    unreliability_interval: Bounds | None = None


@dataclass(frozen=True, repr=False)
class Lifetime(Solved):
    """The mean time to failure, and the reliability at some times."""

    mttf: float
    points: Table[Survival]
    underflow: bool
    mttf_bounds: Bounds | None = None
    exact: bool = True
    stopped: Stop = None


@dataclass(frozen=True, repr=False)
class Report(Answer):
    """A page, which a notebook shows in place."""

    html: str

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 80vh; border: 0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.html)}"></iframe>'
