"""Demands between pairs, in each form that Python holds them."""

import netrel
import networkx as nx
import pandas as pd
import pytest

A, B, C = (0, 0), (0, 1), (1, 1)


@pytest.fixture
def ring():
    graph = nx.Graph()
    for ends, km in [((A, B), 1), ((B, C), 1), ((A, C), 5)]:
        graph.add_edge(*ends, q=0.1, length_km=km)
    return graph


@pytest.mark.parametrize(
    "traffic",
    [
        {(A, C): 10},
        {A: {C: 10}},
        [(A, C, 10)],
        pd.DataFrame({"demand": [10], "source": [A], "target": [C]}),
    ],
)
def test_every_form_of_traffic_is_routed(ring, traffic):
    answer = netrel.pairs(
        ring, traffic=traffic, protection="1+1", target_availability=0.99, importance=True
    )
    assert answer.demands[C, A].routes == [[(A, B), (B, C)], [(A, C)]]
    assert answer.expected_loss == pytest.approx(10 * 0.19 * 0.1)
    assert (answer.missed, answer.demands[A, C].missed) == (1, True)
    assert answer.importance.edges[A, C].birnbaum == pytest.approx(10 * 0.19)


def test_any_route_is_the_default(ring):
    answer = netrel.pairs(ring)
    assert (answer.protection, answer.total_demand, answer.missed) == ("any", 3, None)
    assert answer.demands[A, B].routes is None


def test_faulty_traffic_is_refused(ring):
    with pytest.raises(TypeError, match="a source, a target and an amount"):
        netrel.pairs(ring, traffic=[(A, B)])
    with pytest.raises(netrel.InputError, match="0 or more"):
        netrel.pairs(ring, traffic={(A, B): -1})
    with pytest.raises(netrel.InputError, match="nowhere"):
        netrel.pairs(ring, traffic={(A, "nowhere"): 1})
