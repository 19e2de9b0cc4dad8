"""Models: their sources, their rates, their pickles and their diagrams."""

import functools
import pickle
from pathlib import Path

import netrel
import networkx as nx
import numpy as np
import pytest
from dask.distributed import Client
from dd import cudd

HERE = Path(__file__).parent
TOWN = HERE.parents[2] / "examples/town.inp"
RATES = {"edge_failures_per_year": 0.5, "edge_repair_time": "24h"}
RING = [("a", "b"), ("b", "c"), ("c", "a")]

pytestmark = pytest.mark.filterwarnings("ignore::netrel.NetrelWarning")


def test_a_model_takes_sources():
    model = netrel.Model(
        [("well", "town"), ("town", "lake")], terminals=["town"], sources=["well", "lake"]
    )
    assert model.evaluate(edge_q=[0.1, 0.2]).unreliability == pytest.approx([0.02])


def test_a_supply_model_gives_what_supply_does_at_each_rate():
    valves = TOWN.with_name("town-valves.csv")
    model = netrel.SupplyModel(TOWN, device_table=valves, **RATES)
    factors = np.array([[0.5], [1], [20]])
    found = model.evaluate(edge_failures_per_year=model.rates["edge_failures_per_year"] * factors)
    for row, factor in enumerate(factors[:, 0]):
        rates = {**RATES, "edge_failures_per_year": 0.5 * factor}
        fresh = netrel.supply(TOWN, device_table=valves, **rates)
        assert found.expected_loss[row] == pytest.approx(fresh.expected_loss, rel=1e-4)
        assert found.saifi[row] == pytest.approx(fresh.saifi, rel=1e-3)
        hours = [vertex.hours_per_year for vertex in fresh.vertices]
        assert found.hours_per_year[row] == pytest.approx(hours, rel=1e-3)
    assert not found.is_estimate.any()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"edge_failures_per_year": [1, -1, 1]}, r"edge_failures_per_year\[0, 1\]"),
        ({"vertex_failures_per_year": 1}, "needs both"),
        ({"edge_q": 2}, "not a probability"),
    ],
)
def test_faulty_rates_are_refused(arguments, words):
    with pytest.raises(netrel.InputError, match=words):
        netrel.SupplyModel(RING, sources=["a"], **RATES).evaluate(**arguments)


def test_pickles_of_version_1_open():
    model, supply = pickle.loads((HERE / "models-v1.pickle").read_bytes())
    assert (model.edges, model.vertices) == (RING, ["a", "b", "c"])
    assert model.evaluate(0.9).reliability == pytest.approx([0.972])
    assert supply.evaluate().expected_loss == pytest.approx([2 * 0.1 * 0.19])


def test_scenarios_spread_over_a_dask_cluster_have_the_same_values():
    model = netrel.Model(nx.petersen_graph(), terminals="all", threads=1)
    supply = netrel.SupplyModel(TOWN, threads=1, **RATES)
    chances = np.random.default_rng(0).uniform(0.5, 1, (40, len(model.edges)))
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        parts = client.gather(client.map(model.evaluate, np.array_split(chances, 4)))
        loss = client.submit(supply.evaluate, edge_repair_hours=48).result().expected_loss
    assert (
        np.concatenate([own.reliability for own in parts]) == model.evaluate(chances).reliability
    ).all()
    assert loss == supply.evaluate(edge_repair_hours=48).expected_loss


def probability_by_cudd(path, chance):
    """The chance that the diagram in a DDDMP file is true, as CUDD has read it."""
    lines = path.read_text().splitlines()
    manager = cudd.BDD()
    manager.declare(*next(own for own in lines if own.startswith(".orderedvarnames")).split()[1:])
    [root] = manager.load(str(path))

    @functools.cache
    def of(node):
        if node.negated:
            return 1 - of(~node)
        p = None if node == manager.true else chance(node.var)
        return 1 if p is None else p * of(node.high) + (1 - p) * of(node.low)

    value = of(root)
    of.cache_clear()
    return value


def test_cudd_reads_the_diagram_and_finds_the_same_probability(tmp_path):
    graph = nx.grid_2d_graph(4, 4)
    nx.set_edge_attributes(graph, dict.fromkeys(list(graph.edges)[:3], "duct"), "srlg")
    model = netrel.Model(graph, terminals=[(0, 0), (3, 3), (1, 2)], risk_q=0.1)
    model.write_dddmp(tmp_path / "grid.dddmp")
    random = np.random.default_rng(1)
    p = {"e": random.uniform(0.5, 1, 24), "v": random.uniform(0.9, 1, 16), "r": [0.8]}
    wanted = model.evaluate(p["e"], vertex_p=p["v"], risk_q=0.2).reliability[0]
    found = probability_by_cudd(tmp_path / "grid.dddmp", lambda name: p[name[0]][int(name[1:])])
    assert found == pytest.approx(wanted, rel=1e-12)

    netrel.orderings(graph, terminals="all", orders=["bfs"], dddmp_dir=tmp_path)
    wanted = netrel.reliability(graph, terminals="all", edge_p=0.7).reliability
    assert probability_by_cudd(tmp_path / "0.dddmp", lambda _: 0.7) == pytest.approx(wanted)


def test_a_study_takes_graphs_and_heuristics_and_resumes(tmp_path):
    graphs = {"wide": nx.grid_2d_graph(2, 6), "square": nx.grid_2d_graph(4, 4)}
    heuristics = {"by column": lambda graph: sorted(graph.edges, key=lambda e: (e[0][1], e[1][1]))}
    sheet = tmp_path / "study.csv"
    arguments = {"terminals": "all", "orders": ["given"], "heuristics": heuristics, "csv": sheet}
    study = netrel.orderings(graphs, **arguments)
    assert study.runs[1].edge_order == heuristics["by column"](graphs["wide"])
    assert study.runs[1].bdd_nodes < study.runs[0].bdd_nodes
    assert study.standings.contenders["given"].mean_ratio > 1
    again = netrel.orderings(graphs, resume=True, **arguments)
    assert len(again.runs) == 0
    assert again.standings == study.standings == netrel.standings([sheet], svg=tmp_path / "p.svg")
    assert "by column" in (tmp_path / "p.svg").read_text()
