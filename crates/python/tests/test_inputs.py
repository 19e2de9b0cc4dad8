"""What a network may look like, and what is said when it is faulty."""

import inspect
import pickle
import re
import typing
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import netrel
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from netrel import _call, _options
from pytest import approx

ROOT = Path(__file__).parents[3]
LINK = [("a", "b")]
OTHERS = ("pandapower_switches", "orderings", "standings")
QUESTIONS = [name for name in netrel.__all__ if name.islower() and name not in OTHERS]


def test_a_file_is_keyed_by_its_ids():
    rates = {"edge_failures_per_km_year": 0.5, "edge_repair_time": timedelta(days=1)}
    with pytest.warns(netrel.NetrelNote):
        answer = netrel.supply(ROOT / "examples/town.inp", importance=True, **rates)
    assert answer.sources == ["Lake", "Tower"]
    assert answer.vertices["Dairy"].hours_per_year == approx(25, rel=0.01)
    assert answer.importance.edges["P-23"].criticality == approx(0.406, rel=0.01)


@pytest.mark.parametrize("p", [0.75, np.float32(0.75), Decimal("0.75"), "75%"])
def test_any_kind_of_number_is_read(p):
    attributes = {"availability": p, "geometry": object(), 7: np.zeros(3)}
    assert netrel.reliability([(0, 1, attributes)], terminals="all").reliability == 0.75


@pytest.mark.parametrize("blank", [None, float("nan"), pd.NA])
def test_a_missing_value_is_blank(blank):
    assert netrel.reliability([(0, 1, blank)], terminals="all", edge_p=0.5).reliability == 0.5


def test_an_array_and_a_generator_are_lists_of_edges():
    for edges in (np.array([[0, 1], [1, 2]]), ((n, n + 1) for n in range(2))):
        assert netrel.reliability(edges, terminals=np.array([0, 2]), edge_p=0.5).reliability == 0.25


def test_a_directed_graph_of_pipes_is_warned_of():
    pipes = nx.MultiDiGraph([("house", "tank", "P-1", {"type": "Pipe"})])
    with pytest.warns(netrel.NetrelWarning) as said:
        netrel.supply(pipes, sources=["tank"], edge_q=0.1)
    assert str(said[0].message) == "the graph makes 1 edge directed (directed=False overrules it)"
    assert said[0].filename == __file__
    answer = netrel.supply(pipes, sources=["tank"], edge_q=0.1, directed=False)
    assert answer.vertices["house"].unreliability == approx(0.1)


def test_edges_keep_their_keys_when_some_are_dropped():
    graph = nx.Graph([(0, 1, {"closed": True}), (0, 2, {"closed": False}), (2, 1)])
    with pytest.warns(netrel.NetrelNote):
        answer = netrel.importance(graph, terminals=[0, 1], edge_p=0.5, out_of_service="drop")
    assert [row.edge for row in answer.edges] == [(0, 2), (1, 2)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_views_and_loops_keep_their_edges(kind):
    whole = kind(nx.lollipop_graph(4, 20))
    whole.add_edge(1, 1)
    nx.set_edge_attributes(whole, 0.5, "p")
    view = whole.subgraph([5, 4, 3, 2, 1])
    rows = netrel.importance(view, terminals=[1, 5]).edges
    assert [(row.source, row.target) for row in rows] == list(view.edges())
    assert [row.edge for row in rows] == list(view.edges)


def test_a_report_says_how_to_make_it_again(tmp_path):
    page = tmp_path / "page.html"
    report = netrel.report(LINK, terminals=iter("ab"), edge_q=0.001, output=page)
    assert page.read_text(encoding="utf-8") == report.html
    text = re.sub("<[^>]*>", "", report.html)
    assert "netrel.report(graph, terminals=['a', 'b'], edge_q=0.001)" in text
    assert "assumed" in text
    assert "<script" not in report._repr_html_()
    with pytest.raises(netrel.FileError):
        netrel.report(LINK, terminals="all", edge_q=0.001, output=tmp_path / "no" / "page.html")


@pytest.mark.parametrize(
    ("network", "arguments", "error", "words"),
    [
        (
            LINK,
            {},
            netrel.InputError,
            "^the graph: the edge from `a` to `b`.*edge_p or edge_q",
        ),
        (LINK, {"terminals": None}, netrel.InputError, 'with terminals, or give terminals="all"'),
        (LINK, {"terminals": []}, netrel.InputError, "terminals is empty"),
        (LINK, {"terminals": "a"}, TypeError, "terminals takes a list"),
        (LINK, {"terminals": ["bb"]}, netrel.UnknownVertexError, "`b`"),
        (LINK, {"edge_p": 2}, netrel.InputError, "'2' for edge_p"),
        (
            LINK,
            {"edge_p": 1, "edge_q": 0},
            netrel.InputError,
            "edge_p cannot be used with edge_q",
        ),
        (LINK, {"edge_pp": 1}, TypeError, "Did you mean 'edge_p'"),
        (LINK, {"csv": "x"}, TypeError, "unexpected keyword"),
        (LINK, {"threads": 0}, netrel.InputError, "for threads"),
        (LINK, {"edge_p": 1, "order": [("a", "c")]}, netrel.InputError, "not an edge"),
        (LINK, {"edge_p": 1, "order": []}, netrel.InputError, "order"),
        (LINK, {"risk_table": {"duct": 0.1}}, TypeError, "attributes"),
        ([(0, 1, 0.5), (1, 2, 7)], {}, netrel.InputError, "at the edge `1` – `2`.*`7`"),
        ([(0, 1, object())], {}, netrel.InputError, "<object>"),
        (["ab"], {}, netrel.InputError, "is not an edge"),
        (nx.Graph(), {}, netrel.InputError, "holds no network"),
        (
            pd.DataFrame({"from": ["a", "b"], "to": "c", "p": [0.5, 7]}, index=[4, 9]),
            {},
            netrel.InputError,
            "^the DataFrame, in row 9: `7`",
        ),
        (None, {}, TypeError, "not NoneType"),
        ("no such file.gml", {}, netrel.FileError, "no such file.gml"),
        (nx.complete_graph(40), {"edge_p": 0.5, "exact": True}, netrel.LimitError, "out exact"),
    ],
)
def test_faults_are_typed_and_in_pythons_terms(network, arguments, error, words):
    with pytest.raises(error, match=words) as raised:
        netrel.reliability(network, **{"terminals": "all", **arguments})
    assert "--" not in str(raised.value)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "no probability"),
        ({"edge_p": [[0.5], [1.5]]}, r"edge_p\[1, 0\]"),
        ({"edge_p": np.nan}, "edge_p"),
        ({"edge_p": [0.5, 0.5]}, "shape"),
        ({"edge_p": 1, "edge_q": 0}, "not both"),
        ({"edge_p": [[1]] * 2, "vertex_p": [[1]] * 3}, "rows"),
    ],
)
def test_faulty_scenarios_are_refused(arguments, words):
    with pytest.raises(netrel.InputError, match=words):
        netrel.Model(LINK, terminals="all").evaluate(**arguments)


@pytest.mark.parametrize("name", [*QUESTIONS, "Model", "SupplyModel", "orderings"])
def test_the_typed_arguments_are_the_commands_flags(name):
    parameters = dict(inspect.signature(getattr(netrel, name)).parameters)
    shared = getattr(_options, parameters.pop("options").annotation.removeprefix("Unpack[")[:-1])
    typed = {*parameters, *typing.get_type_hints(shared)} - {"network", "networks", "output"}
    typed -= {"tolerance", "exact"} if name == "SupplyModel" else {"heuristics"}
    assert typed == _call.ARGUMENTS["supply-model" if name == "SupplyModel" else name.lower()]


PAGES = "".join(
    (ROOT / f"docs/{own}.md").read_text("utf-8") for own in ("python", "orderings", "planning")
)
MANUAL = re.findall("```python\n(.*?)```", PAGES, re.DOTALL)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("example", MANUAL, ids=range(len(MANUAL)))
def test_the_manuals_examples_run(example, monkeypatch, capsys):
    for package in ("wntr", "pandapower"):
        if package in example:
            pytest.importorskip(package)
    monkeypatch.chdir(ROOT)
    exec(example, {"__name__": "__main__"})
    assert capsys.readouterr().out


def test_an_error_has_its_facts_as_attributes_and_keeps_them_in_a_pickle(tmp_path):
    def fault(network, **arguments):
        with pytest.raises(netrel.NetrelError) as raised:
            netrel.reliability(network, **{"terminals": "all", **arguments})
        return pickle.loads(pickle.dumps(raised.value))

    unknown = fault([("Oslo", "Rome")], terminals=["Olso"])
    assert (unknown.name, unknown.nearest) == ("Olso", "Oslo")
    assert fault(LINK, edge_p=1, edge_q=0).arguments == ("edge_p", "edge_q")
    assert fault(nx.grid_2d_graph(12, 12), edge_p=0.9, exact=True, memory="1MiB").limit == "memory"
    (path := tmp_path / "--all the file.csv").write_text("from,to,p\na,b,0.5\nb,c,\n")
    in_file = fault(path)
    assert (in_file.file, in_file.line) == (str(path), 3)
    assert str(in_file).startswith(f"{path}:3: ")


def test_names_that_look_like_flags_or_hold_any_character_stay_as_they_are():
    odd = ["a --all -t", "b,\0c", "the file"]
    star = [(name, "hub") for name in odd]
    answer = netrel.hops(star, targets=["hub"], groups=[(3, odd)], edge_p=0.5)
    assert answer.reliability == 0.125
    with pytest.warns(netrel.NetrelWarning, match="one in each: a --all -t, the file"):
        netrel.reliability([(odd[0], 1), (odd[2], 2)], terminals="all", edge_p=0.5)
