"""Every question against brute force, on graphs with nodes of many types."""

import itertools
import math
import pickle
import random

import netrel
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx

pytestmark = pytest.mark.filterwarnings("ignore::netrel.NetrelWarning")

NODES = [1, "1", (0, "a, b"), frozenset([2]), "--all"]
CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


@pytest.fixture(params=list(itertools.product(CLASSES, range(3))))
def graph(request):
    kind, seed = request.param
    rng, graph = random.Random(seed), kind()
    graph.add_nodes_from((node, {"demand": rng.randint(1, 9)}) for node in NODES)
    for u, v in [*itertools.pairwise(NODES), *(rng.sample(NODES, 2) for _ in range(3))]:
        graph.add_edge(u, v, p=rng.uniform(0.3, 0.99))
    return graph


def states(graph, chances=None):
    """Each state's probability, and the hops from the first node to all that it reaches."""
    chances = {edge: data["p"] for edge, data in graph.edges.items()} | (chances or {})
    for ups in itertools.product([True, False], repeat=len(chances)):
        state = graph.copy()
        state.remove_edges_from(edge for edge, up in zip(chances, ups, strict=True) if not up)
        weight = math.prod(p if up else 1 - p for p, up in zip(chances.values(), ups, strict=True))
        yield weight, nx.single_source_shortest_path_length(state, NODES[0])


def failing(graph, terminals=NODES, chances=None):
    return sum(w for w, reached in states(graph, chances) if not set(terminals) <= set(reached))


def test_reliability(graph):
    assert netrel.reliability(graph, terminals="all").unreliability == approx(failing(graph))
    ends = [NODES[0], NODES[2]]
    assert netrel.reliability(graph, terminals=ends).unreliability == approx(failing(graph, ends))


def test_importance_is_keyed_by_the_graphs_edges(graph):
    answer = netrel.importance(graph, terminals=NODES)
    assert [row.edge for row in answer.edges] == list(graph.edges)
    edge = list(graph.edges)[2]
    down, up = (failing(graph, chances={edge: p}) for p in (0, 1))
    assert answer.edges[edge].birnbaum == approx(down - up)


def test_supply_and_pairs(graph):
    supply = netrel.supply(graph, sources=NODES[:1], importance=True)
    pairs = netrel.pairs(graph).pairs
    lost = {node: failing(graph, [node]) for node in NODES[1:]}
    for node, chance in lost.items():
        assert supply.vertices[node].unreliability == approx(chance)
        assert pairs[NODES[0], node].unreliability == approx(chance)
    assert supply.expected_loss == approx(sum(graph.nodes[n]["demand"] * lost[n] for n in lost))
    assert list(pd.DataFrame(supply.vertices).vertex) == NODES
    assert len(pd.DataFrame(supply.importance.edges)) == len(graph.edges)


def test_hops_with_a_group(graph):
    answer = netrel.hops(graph, outwards=True, sources=NODES[:1], groups=[(1, [NODES[2]])])
    arrivals = [(w, reached[NODES[2]]) for w, reached in states(graph) if NODES[2] in reached]
    mean = sum(w * hops for w, hops in arrivals) / sum(w for w, _ in arrivals)
    assert answer.expected_hops == approx(mean)
    assert answer.distribution[2].probability_low == approx(sum(w for w, n in arrivals if n == 2))


def test_cuts_cut_and_the_polynomial_counts(graph):
    for cut in netrel.cuts(graph, terminals=NODES, top=2).sets:
        assert failing(graph, chances=dict.fromkeys(cut.edges, 0)) == approx(1)
    working = sum(len(reached) == len(NODES) for _, reached in states(graph))
    assert netrel.polynomial(graph, terminals=NODES).total == working


def test_upgrade_picks_the_best_candidate(graph):
    offers = [(NODES[0], NODES[4], 0.5), (NODES[1], NODES[3], 0.9)]

    def after(u, v, p):
        better = nx.MultiDiGraph(graph) if graph.is_directed() else nx.MultiGraph(graph)
        better.add_edge(u, v, p=p)
        return failing(better)

    candidates = type(graph)((u, v, {"p": p}) for u, v, p in offers)
    answer = netrel.upgrade(graph, terminals=NODES, candidates=candidates)
    assert answer.after == approx(min(after(*offer) for offer in offers))
    ((link),) = answer.added
    assert link.candidate in candidates.edges


def test_model_evaluates_rows(graph):
    model = netrel.Model(graph, terminals=NODES)
    rows = np.random.default_rng(0).uniform(size=(3, len(model.edges)))
    expected = [failing(graph, chances=dict(zip(model.edges, row, strict=True))) for row in rows]
    assert model.evaluate(rows).unreliability == approx(expected)
    assert model.evaluate(edge_q=1 - rows).reliability == approx(1 - np.array(expected))
    assert model.evaluate().unreliability == approx([failing(graph)])


def test_model_takes_many_rows_and_broadcasts():
    model = netrel.Model([("a", "b"), ("b", "c")], terminals=["a", "c"])
    p = np.linspace(0, 1, 500_001)[:, None]
    assert np.allclose(model.evaluate(p, vertex_p=[1, 0.5, 1]).reliability, 0.5 * p[:, 0] ** 2)
    assert list(model.evaluate([[True, False], [True, True]]).reliability) == [0, 1]
    assert len(model.evaluate(np.empty((0, 2))).reliability) == 0


def test_select_and_lifetime():
    edges = [(0, 1, 0.5), (1, 2, 0.9), (2, 3, 0.6)]
    assert sorted(netrel.select(edges, k=2, method="exact").terminals) == [1, 2]
    life = netrel.lifetime([(0, 1), (1, 2)], terminals="all", edge_rate=0.25, at=[1])
    assert (life.mttf, life.points[1].reliability) == approx((2, math.exp(-0.5)))
    assert netrel.lifetime([(0, 1)], terminals="all", edge_rate=0).mttf == math.inf


def test_shared_risks():
    twins = [("a", "b", {"srlg": ["duct, north"]}), ("a", "b", {"srlg": {"duct, north"}})]
    risks = {"duct, north": {"q": 0.01}}
    answer = netrel.importance(twins, terminals="all", edge_q=0.1, risk_table=risks)
    assert answer.risks["duct, north"].birnbaum == approx(0.99)
    assert answer.edges["b", "a", 1].birnbaum == approx(0.099)
    model = netrel.Model(twins, terminals="all", edge_p=1, risk_table=risks)
    assert model.evaluate(risk_q=[[0.25], [0.5]]).unreliability == approx([0.25, 0.5])


def test_an_order_changes_the_work_and_not_the_answer():
    grid = nx.grid_2d_graph(4, 6)
    rows = sorted(grid.edges)
    columns = sorted(((v, u) for u, v in rows), key=lambda edge: edge[1][::-1])
    wide, narrow = (
        netrel.reliability(grid, terminals="all", edge_p=0.9, order=order, simplify=False)
        for order in (rows, columns)
    )
    assert wide.width > narrow.width and wide.states > narrow.states
    assert wide.reliability == approx(narrow.reliability)


def test_answers_print_and_pickle():
    answer = netrel.supply([("plant", "town")], sources=["plant"], edge_q=0.001)
    assert "4.38 hours a year" in repr(answer)
    assert repr(answer.vertices).splitlines()[2].split()[:3] == ["town", "1", "8.76"]
    assert pickle.loads(pickle.dumps(answer)) == answer


def test_shortfall(graph):
    def lost(reached):
        return sum(data["demand"] for node, data in graph.nodes.items() if node not in reached)

    answer = netrel.shortfall(graph, sources=NODES[:1], over=[4, "50%"])
    assert answer.basis == "exact" and answer.points[4].probability_interval is None
    for point in answer.points:
        beyond = sum(w for w, reached in states(graph) if lost(reached) > point.loss)
        assert point.probability == approx(beyond)


def test_estimates_carry_their_intervals():
    grid = nx.grid_2d_graph(12, 12)
    ends, sampled = [(0, 0), (11, 11)], {"edge_q": 0.3, "method": "sample", "samples": 4000}
    supply = netrel.supply(grid, sources=ends[:1], importance=True, **sampled)
    assert (supply.basis, supply.samples, supply.ended) == ("estimate", 4096, "drawn")
    pair = netrel.pairs(grid, terminals=ends, **sampled).pairs[tuple(ends)]
    hops = netrel.hops(grid, sources=ends[:1], targets=ends[1:], **sampled)
    point = netrel.shortfall(grid, sources=ends[:1], over=[5], **sampled).points[5]
    life = netrel.lifetime(grid, sources=ends[:1], over="10%", edge_rate=1, method="sample")
    vertex, edge = supply.vertices[5, 5], supply.importance.edges[(0, 0), (0, 1)]
    for value, (low, high) in [
        (supply.expected_loss, supply.intervals["expected_loss"]),
        (vertex.unreliability, vertex.unreliability_interval),
        (edge.criticality, edge.criticality_interval),
        (pair.unreliability, pair.unreliability_interval),
        (hops.expected_hops, hops.intervals["expected_hops"]),
        (hops.distribution[22].estimate, hops.distribution[22].interval),
        (point.probability, point.probability_interval),
        (life.mttf, life.intervals["mttf"]),
    ]:
        assert value / 2 < low < value < high < 2 * value
