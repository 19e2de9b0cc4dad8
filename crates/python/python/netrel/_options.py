"""The keyword arguments that the questions share.

Each is the command line's flag of the same name, and None leaves it out.
"""

from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Literal, TypeAlias, TypedDict

from ._devices import DeviceTable
from ._frames import DataFrame
from ._network import Path

Terminals: TypeAlias = Iterable[Hashable] | Literal["all"]
Method: TypeAlias = Literal["auto", "sample"] | None


class Reading(TypedDict, total=False):
    """How to read the network. A column is an attribute in a graph."""

    directed: bool | None
    merge_pairs: bool
    one_way: bool
    out_of_service: Literal["keep", "drop"] | None
    p_column: str | None
    q_column: str | None
    rate_column: str | None
    length_column: str | None
    vertex_p_column: str | None
    vertex_q_column: str | None
    vertex_rate_column: str | None
    columns: Mapping[str, str] | None
    ignore_columns: Iterable[str] | None
    length_unit: Literal["km", "m", "mi", "ft"] | None
    edge_length: float | None
    edge_table: Path | DataFrame | None
    vertex_table: Path | DataFrame | None
    risk_table: Path | DataFrame | Mapping[str, Mapping[str, object]] | None
    device_table: DeviceTable | None
    device_links: Iterable[str] | None
    ignore_devices: bool
    by_label: bool
    max_components: int | None
    # For files and DataFrames.
    source_column: str | int | None
    target_column: str | int | None
    # For files alone.
    format: str | None
    sheet: str | int | None
    vertex_sheet: str | int | None
    encoding: str | None
    delimiter: str | None
    decimal: Literal["comma", "point"] | None
    header: bool | None
    json_ends: Literal["positions", "ids"] | None
    max_file_size: int | str | None


class Failures(TypedDict, total=False):
    """Probabilities, or rates and repair times, for the parts that have none of their own."""

    edge_p: float | None
    edge_q: float | None
    vertex_p: float | None
    vertex_q: float | None
    risk_q: float | None
    perfect_terminals: bool
    edge_failures_per_year: float | None
    edge_failures_per_km_year: float | None
    edge_repair_time: str | timedelta | None
    vertex_failures_per_year: float | None
    vertex_repair_time: str | timedelta | None
    switching_time: str | timedelta | None


class Limits(TypedDict, total=False):
    """Bytes or a size such as "4GiB", seconds or a time such as "10m", and threads."""

    memory: int | str | None
    time_limit: float | str | timedelta | None
    threads: int | None


class Common(Reading, Failures, Limits, total=False):
    """What every question takes."""


class Toleranced(Common, total=False):
    """An exact answer or a LimitError, or else bounds that are this close."""

    exact: bool
    tolerance: float | None


class Bounded(Toleranced, total=False):
    """The same, with a cap on the effort, and the precision or the samples of any estimate."""

    max_states: int | None
    precision: float | None
    samples: int | None
    seed: int | None


class Ordered(Common, total=False):
    """The order in which edges are decided: by name, or every edge once."""

    order: (
        Literal["auto", "given", "dfs", "bfs", "iddfs", "dddfs", "idbfs", "ddbfs"]
        | Iterable[Hashable]
        | None
    )
    root: Hashable | None
    simplify: bool


class BoundedAndOrdered(Bounded, Ordered, total=False):
    """Both of those."""
