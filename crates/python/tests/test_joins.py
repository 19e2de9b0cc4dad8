"""Tables that are joined to a network, maps, and outputs that spare the inputs."""

import json

import netrel
import networkx as nx
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::netrel.NetrelNote")


def test_frames_are_joined_to_a_graph_by_their_values_or_their_index(tmp_path):
    graph = nx.Graph([(0, 1, {"id": "P1"}), (1, 2, {"id": "P2"})])
    register = pd.DataFrame({"Rohr": ["P2", "P1"], "Ausfall": [0.5, 0.1]})
    sites = pd.DataFrame({"demand": [0, 1, 10], "lon": [0, 1, 2], "lat": [0, 0, 0]})
    answer = netrel.supply(
        graph,
        sources=[0],
        edge_table=register,
        vertex_table=sites,
        columns={"Ausfall": "q"},
        geojson=tmp_path / "supply.geojson",
    )
    assert answer.expected_loss == pytest.approx(0.1 + 10 * 0.55)
    last = json.loads((tmp_path / "supply.geojson").read_text())["features"][2]
    assert last["geometry"]["coordinates"] == [2, 0]
    assert last["properties"]["unreliability"] == pytest.approx(0.55)


def test_no_output_replaces_an_input(tmp_path, monkeypatch):
    links, risks = tmp_path / "links.csv", tmp_path / "risks.csv"
    links.write_text("from,to,q,srlg\na,b,0.1,duct\n")
    risks.write_text("risk,q\nduct,0.1\n")
    monkeypatch.chdir(tmp_path)
    model = netrel.Model("links.csv", terminals="all", risk_table=risks)
    monkeypatch.chdir(tmp_path.parent)
    for file in links, risks:
        before = file.read_text()
        with pytest.raises(netrel.InputError, match="would replace the input"):
            netrel.report(links, terminals="all", risk_table=risks, output=file)
        with pytest.raises(netrel.InputError, match="would replace the input"):
            model.write_dddmp(file)
        assert file.read_text() == before


def test_a_plan_speaks_of_the_graphs_own_nodes_and_edges(tmp_path):
    graph = nx.Graph([(0, 1, {"id": "P1", "q": 0.1}), (1, 2, {"id": "P2", "q": 0.5})])
    offers = pd.DataFrame({"q": [0.01, 0.25], "cost": [2, 2]}, index=["P1", "P2"])
    page = tmp_path / "plan.html"
    answer = netrel.upgrade(
        graph, sources=[0], renew=offers, new_sources=True, new_source_cost=3, budget=5, report=page
    )
    source, renewal = answer.plan
    assert (source.kind, source.vertex, source.spent) == ("source", 2, 3)
    assert (renewal.kind, renewal.edge, renewal.spent) == ("renewal", (0, 1), 5)
    assert renewal.gain_bounds == pytest.approx((0.045, 0.045))
    assert answer.after == pytest.approx(0.005)
    assert len(answer.added) == 0
    assert "Money spent" in page.read_text()
