#!/usr/bin/env python3
"""Time the Python package: a small call, a large conversion, and many scenarios.

Needs netrel, NetworkX and NumPy installed, and a machine with nothing else running.
"""

import contextlib
import statistics
import timeit
from collections.abc import Callable
from functools import partial

import netrel
import networkx as nx
import numpy as np


def show(work: str, call: Callable[[], object], repeats: int) -> None:
    seconds = statistics.median(timeit.repeat(call, number=1, repeat=repeats))
    print(f"| {work} | {seconds * 1e3:.3g} ms |")


def main() -> None:
    print("| Work | Median |\n|---|---|")
    small = nx.dodecahedral_graph()
    ladder = nx.circular_ladder_graph(10)
    for name, graph in [("dodecahedron", small), ("circular ladder", ladder)]:
        show(
            f"`reliability`, all-terminal, on a {name} of 30 edges",
            partial(netrel.reliability, graph, terminals="all", edge_p=0.9),
            2001,
        )
    large = nx.grid_2d_graph(224, 225)
    nx.set_edge_attributes(large, 0.99, "p")

    def convert() -> None:
        # With no terminals, the call ends once the graph has been read.
        with contextlib.suppress(netrel.InputError):
            netrel.reliability(large)

    show(f"Converting a grid of {len(large.edges):,} edges, each with a `p`", convert, 15)
    model = netrel.Model(small, terminals="all")
    scenarios = np.random.default_rng(0).uniform(0.9, 1, (100_000, len(model.edges)))
    show("100,000 scenarios of the dodecahedron", lambda: model.evaluate(scenarios), 9)


if __name__ == "__main__":
    main()
