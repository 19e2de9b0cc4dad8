"""What pandas, NumPy and NetworkX hand over is read as it was meant, or refused."""

from datetime import timedelta

import netrel
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx

PATH = [(0, 1), (1, 2)]
BLANKS = [None, float("nan"), np.float32("nan"), pd.NA]
ROWS = [
    lambda frame: frame.itertuples(),
    lambda frame: frame.itertuples(index=False),
    lambda frame: frame.to_records(),
    lambda frame: frame.to_records(index=False),
]


@pytest.mark.parametrize("rows", ROWS)
@pytest.mark.parametrize(("field", "p"), [("q", 0.9), ("p", 0.1), ("chance", 0.1), ("length", 0.5)])
def test_a_third_field_is_what_its_name_says(rows, field, p):
    frame = pd.DataFrame({"u": ["a"], "v": ["b"], field: [0.1]})
    default = {"edge_p": 0.5} if field == "length" else {}
    assert netrel.reliability(rows(frame), terminals="all", **default).reliability == approx(p)


@pytest.mark.parametrize("rows", ROWS)
def test_the_label_of_a_row_is_no_end(rows):
    frame = pd.DataFrame(PATH, columns=["u", "v"])
    assert netrel.reliability(rows(frame), terminals=[0, 2], edge_p=0.5).reliability == 0.25


def test_the_keys_of_a_multigraph_are_no_probabilities():
    twins = nx.MultiGraph([(0, 1, {"w": 0.5}), (0, 1, {"w": 0.5})])
    for view in (twins.edges, twins.edges(), twins.edges(keys=True), twins.edges([0], keys=True)):
        assert netrel.reliability(view, terminals="all", edge_p=0.5).reliability == 0.75
    assert netrel.reliability(twins.edges(data="w"), terminals="all").reliability == 0.75


@pytest.mark.parametrize("blank", BLANKS)
def test_blank_ends_do_not_meet(blank):
    with pytest.raises(netrel.InputError, match="blank end"):
        netrel.reliability([("a", blank), (blank, "b")], terminals=["a", "b"], edge_p=0.5)
    assert netrel.reliability([("nan", "None")], terminals="all", edge_p=0.5).reliability == 0.5


@pytest.mark.parametrize("blank", BLANKS)
def test_a_blank_is_no_shared_risk(blank):
    twins = [("a", "b", {"srlg": [duct, blank]}) for duct in ("east", "west")]
    answer = netrel.reliability(twins, terminals="all", edge_p=1, risk_q=0.1)
    assert answer.unreliability == approx(0.01)


@pytest.mark.parametrize("mask", [[True, False, False], np.array([True, False, False])])
def test_a_mask_is_no_list_of_nodes(mask):
    with pytest.raises(netrel.InputError, match="booleans"):
        netrel.supply(PATH, sources=mask, edge_p=0.5)
    assert netrel.reliability([(True, False, 0.5)], terminals=[True, False]).reliability == 0.5


def test_no_means_no(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("from,to\nto,c\n")
    assert netrel.reliability(path, terminals="all", edge_p=0.5, header="no").reliability == 0.25
    with pytest.raises(TypeError, match="True or False"):
        netrel.reliability(PATH, terminals="all", edge_p=0.5, directed="no")


@pytest.mark.parametrize("repair", [timedelta(hours=12), pd.Timedelta("12h")])
def test_a_time_may_be_a_timedelta(repair):
    link = [("a", "b", {"failures per year": 2, "repair time": repair})]
    assert netrel.reliability(link, terminals="all").unreliability == approx(24 / (8760 + 24))


def test_a_table_of_no_risks_is_taken():
    assert netrel.reliability(PATH, terminals="all", edge_p=0.5, risk_table={}).reliability == 0.25


def test_scenarios_go_by_their_labels():
    model = netrel.Model([("a", "b"), ("b", "c")], terminals=["a", "b"])
    turned = pd.DataFrame([[0.5, 0.9]], columns=[("c", "b"), ("a", "b")])
    assert model.evaluate(turned).reliability == approx([0.9])
    assert model.evaluate(turned.iloc[0]).reliability == approx([0.9])
    for unlabelled in (None, ["first", "second"]):
        frame = pd.DataFrame([[0.5, 0.9]], columns=unlabelled)
        assert model.evaluate(frame).reliability == approx([0.5])
    with pytest.raises(netrel.InputError, match=r"no column labelled \('b', 'c'\)"):
        model.evaluate(pd.DataFrame([[0.5, 0.9]], columns=[("a", "c"), ("a", "b")]))


def test_a_dataframe_is_a_network_with_its_own_nodes_and_ids():
    links = pd.DataFrame({"from": [1, 2], "to": [2.0, 3.0], "q": [0.1, 0.2]}, index=["L1", "L2"])
    answer = netrel.importance(links, terminals=[1, 3])
    assert answer.edges["L1"].birnbaum == pytest.approx(0.8)
    assert (answer.edges["L2"].source, answer.vertices[3].vertex) == (2, 3)
    unnamed = pd.DataFrame([((0, 0), (0, 1), 0.9)])
    assert netrel.importance(unnamed, terminals="all").edges[(0, 0), (0, 1)].birnbaum == 1
    with pytest.raises(netrel.InputError, match="in row 'L2'"):
        netrel.reliability(links.assign(to=[2, None]), terminals="all")


def test_every_table_may_be_a_dataframe():
    links = pd.DataFrame(
        {"id": ["L1", "L2"], "source": ["grid", "mill"], "target": ["mill", "farm"], "q": 0.1}
    )
    links["srlg"] = [7, None]
    tables = {
        "vertex_table": pd.DataFrame({"demand": [0, 1, 10]}, index=["grid", "mill", "farm"]),
        "risk_table": pd.DataFrame({"risk": [7], "q": [0.5]}).set_index("risk"),
        "sources": ["grid"],
    }
    loss = netrel.supply(links, **tables).expected_loss
    assert loss == pytest.approx(0.55 + 10 * (1 - 0.45 * 0.9))
    offers = pd.DataFrame({"id": ["N1"], "source": ["grid"], "target": ["farm"], "q": [0.0]})
    [link] = netrel.upgrade(links, candidates=offers, **tables).added
    assert (link.candidate, link.after) == ("N1", pytest.approx(0.055))
    valves = pd.DataFrame({"link": ["L2"], "node": ["mill"]})
    assert netrel.supply(links, device_table=valves, **tables).segment_count == 2


def test_a_risk_that_pandas_made_a_float_is_the_tables():
    frame = pd.DataFrame({"source": [0, 1], "target": [1, 2], "q": 0.0, "srlg": [7, None]})
    graph = nx.from_pandas_edgelist(frame, edge_attr=True)
    answer = netrel.reliability(graph, terminals="all", risk_table={"7": {"q": 0.25}})
    assert answer.unreliability == 0.25
