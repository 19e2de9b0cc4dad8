"""Devices on their way in, and segments and switching on their way out."""

from datetime import timedelta

import netrel
import networkx as nx
import pandas as pd
import pytest
from pytest import approx

pytestmark = pytest.mark.filterwarnings("ignore::netrel.NetrelWarning")

RATES = {"sources": [0], "edge_failures_per_year": 0.1, "edge_repair_time": "4h"}


def feeder(first="L1", second="L2"):
    graph = nx.MultiGraph([(0, 1, first, {}), (1, (2, "farm"), second, {})])
    graph.nodes[1].update(demand=2, customers=30)
    graph.nodes[2, "farm"].update(demand=1, customers=10)
    return graph


@pytest.mark.parametrize("keys", [("L1", "L2"), (("line", 0), ("line", 1)), (7, 8)])
def test_a_feeder_has_its_segments_and_switching(keys):
    rows = [(keys[0], 0, "CB"), (keys[1], 1, "LBS", timedelta(minutes=30))]
    answer = netrel.supply(feeder(*keys), device_table=rows, importance=True, **RATES)
    mill, farm = answer.vertices[1], answer.vertices[2, "farm"]
    assert (mill.hours_per_year, farm.hours_per_year) == approx((0.45, 0.8), rel=1e-3)
    assert (mill.customers, answer.segment_count, answer.device_count) == (30, 3, 2)
    assert answer.switching_loss == approx(2 * 0.05 / 8760, rel=1e-3)
    assert answer.energy_not_supplied == approx(2 * 0.45 + 0.8, rel=1e-3)
    indices = answer.by_customers
    assert (indices.customers, indices.saidi, indices.saifi) == approx((40, 0.5375, 0.2), rel=1e-3)
    assert indices.caidi == approx(indices.saidi / indices.saifi)

    last = (1, (2, "farm"), keys[1])
    own = netrel.Segment(farm.segment, [(2, "farm")], [last], [(last, 1, "disconnector")])
    assert answer.segments[answer.importance.edges[last].segment] == own
    assert answer.importance.segments == answer.segments


def test_every_form_of_table_gives_the_same(tmp_path):
    layer = pd.DataFrame({"link": ["L1", "L2"], "node": [0, 1]})
    layer.to_csv(tmp_path / "valves.csv")
    wanted = netrel.supply(feeder(), device_table=[("L1", 0), ("L2", 1)], **RATES)
    assert wanted.vertices[1].hours_per_year == approx(0.4, rel=1e-3)
    for table in (layer, layer.to_dict("records"), tmp_path / "valves.csv"):
        assert netrel.supply(feeder(), device_table=table, **RATES).vertices == wanted.vertices
    assert "device_table=devices" in netrel.report(feeder(), device_table=layer, **RATES).html

    bare = netrel.supply(feeder(), device_table=layer, ignore_devices=True, **RATES)
    assert (bare.device_count, len(bare.segments), bare.vertices[1].segment) == (0, 0, None)


def test_links_may_be_devices():
    links = [(0, 1), (1, 2, {"kind": "switch", "closed": False})]
    given = {"device_links": ["switch"], "switching_time": timedelta(hours=1)}
    answer = netrel.supply(links, **given, **RATES)
    assert (answer.device_count, answer.fed_only_by_ties, answer.by_customers) == (2, [2], None)


def test_an_undirected_graph_cannot_say_which_end_has_the_device():
    links = [(1, 2, {}), (0, 1, {"from_device": "fuse"})]
    with pytest.raises(netrel.InputError, match="DiGraph with directed=False"):
        netrel.supply(nx.Graph(links), **RATES)
    answer = netrel.supply(nx.DiGraph(links), directed=False, **RATES)
    assert answer.segments[answer.vertices[2].segment].isolated_by == [((0, 1), 0, "fuse")]


@pytest.mark.parametrize(
    ("table", "error", "words"),
    [
        ([("L1", 0), ("L9", 0)], netrel.InputError, "row 1: no edge has the id `L9`"),
        ([("L1", 0), ("L1", 0, "CB")], netrel.InputError, "row 1: .* in row 0"),
        ([("L1", 0, "LBS", 30)], netrel.InputError, "a time with a unit"),
        ([("L1", 0, "LBS")], netrel.InputError, "switching_time"),
        (["L1"], netrel.InputError, "is not a device"),
        ({"L1": 0}, TypeError, "not dict"),
    ],
)
def test_faulty_tables_are_refused(table, error, words):
    with pytest.raises(error, match=words):
        netrel.supply(feeder(), device_table=table, **RATES)


def test_pandapowers_switches_become_devices():
    switches = [
        (0, 0, "t", "CB", True),
        (1, 0, "l", "DS", True),
        (1, 0, "l", "CB", True),
        (2, 0, "l", "LBS", False),
        (2, 1, "l", "CB", True),
        (2, 3, "b", None, True),
        (2, 4, "b", "CB", True),
    ]
    net = {
        "bus": pd.DataFrame({"in_service": [True] * 4 + [False]}),
        "line": pd.DataFrame({"from_bus": [1, 2], "to_bus": [2, 3], "in_service": [True, False]}),
        "trafo": pd.DataFrame({"hv_bus": [0], "lv_bus": [1], "in_service": [True]}),
        "trafo3w": pd.DataFrame({"in_service": []}, dtype=bool),
        "switch": pd.DataFrame(switches, columns=["bus", "element", "et", "type", "closed"]),
    }
    assert netrel.pandapower_switches(net) == [
        (("trafo", 0), 0, "breaker"),
        (("line", 0), 1, "breaker"),
        (("line", 0), 2, "open"),
        (("switch", 5), 2, "disconnector"),
        (("switch", 5), 3, "disconnector"),
    ]


def test_rows_are_built_without_their_newer_fields():
    assert netrel.VertexSupply("a", 1, 0, 0, 0, 0, 0, True).segment is None
