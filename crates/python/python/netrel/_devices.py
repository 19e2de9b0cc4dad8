"""Tables of valves, breakers, fuses and switches that a program holds."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ._errors import InputError
from ._frames import DataFrame, is_frame, with_index
from ._network import Network, Path

DeviceRows: TypeAlias = DataFrame | Iterable[Mapping[str, object] | Sequence[object]]
DeviceTable: TypeAlias = Path | DeviceRows

COLUMNS = ("link", "node", "device", "switching time")
# The table of the element that a pandapower switch is on, by its `et`.
ELEMENTS = {"l": "line", "t": "trafo", "t3": "trafo3w", "b": "switch"}
# Of two switches in series, the earlier of these decides what happens there.
PRECEDENCE = ("open", "breaker", "disconnector")


def pandapower_switches(net: Mapping[str, Any]) -> list[tuple[Hashable, Hashable, str]]:
    """A pandapower net's switches, as a `device_table` of (link, node, device).

    It goes with `create_nxgraph(net, respect_switches=False)`. An open switch is a tie, a closed
    `CB` is a breaker, and any other is a disconnector.
    """
    live_buses = set(net["bus"].index[net["bus"].in_service])
    live = {}
    for element in ("line", "trafo", "trafo3w"):
        table = net[element]
        ends = table[[column for column in table.columns if column.endswith("_bus")]]
        live[element] = set(table.index[table.in_service & ends.isin(live_buses).all(axis=1)])

    devices: dict[tuple[Hashable, Hashable], str] = {}
    for switch in net["switch"].itertuples():
        element = ELEMENTS[switch.et]
        if element == "switch":
            link, buses = (element, switch.Index), [switch.bus, switch.element]
            is_live = live_buses.issuperset(buses)
        else:
            link, buses = (element, switch.element), [switch.bus]
            is_live = switch.element in live[element]
        closed = "breaker" if str(switch.type).upper() == "CB" else "disconnector"
        device = closed if switch.closed else "open"
        for bus in buses if is_live else []:
            devices[link, bus] = min(device, devices.get((link, bus), device), key=PRECEDENCE.index)
    return [(link, bus, device) for (link, bus), device in devices.items()]


def device_rows(table: Any, network: Network) -> list[Mapping[str, object]]:  # noqa: ANN401
    """The rows, with the names that links and nodes have for the reader."""
    if is_frame(table):
        table = with_index(table, "id").to_dict("records")
    if isinstance(table, Mapping | bytes) or not isinstance(table, Iterable):
        kind = type(table).__name__
        raise TypeError(f"device_table is a path, a DataFrame or a list of rows, not {kind}")
    rows: list[Mapping[str, object]] = []
    for row in table:
        if isinstance(row, Sequence) and not isinstance(row, str) and 2 <= len(row) <= len(COLUMNS):
            row = dict(zip(COLUMNS, row, strict=False))
        if not isinstance(row, Mapping):
            raise InputError(f"{row!r} is not a device: give (link, node) or (link, node, device)")
        rows.append(
            {
                column: network.name(value) if column == "node" else _cell(value)
                for column, value in row.items()
            }
        )
    return rows


def _cell(value: object) -> object:
    # A multigraph's key of several parts is an id with spaces between them.
    return " ".join(map(str, value)) if isinstance(value, tuple) else value
