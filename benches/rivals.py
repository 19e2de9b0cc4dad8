"""Answer one reliability question with another solver. compare.py runs this.

The question comes as JSON on standard input, and the answer leaves as JSON.
Each solver is imported only when asked for, so that neither pays for the other's start-up.
"""

import json
import sys
import time
from collections import Counter
from typing import Any

P = 0.9


def graphillion(question: dict[str, Any]) -> tuple[float, float]:
    """Failing edges. Graphillion takes simple graphs, so parallel edges are merged for it."""
    from graphillion import GraphSet, Universe

    bundles = Counter((min(u, v), max(u, v)) for u, v in question["edges"] if u != v)
    probabilities = {edge: 1 - (1 - P) ** size for edge, size in bundles.items()}
    start = time.perf_counter()
    Universe.set_universe(list(bundles), traversal=question["traversal"])
    value = 0.0
    if set(question["terminals"]) <= {end for edge in bundles for end in edge}:
        value = GraphSet.reliability(probabilities, question["terminals"])
    return value, time.perf_counter() - start


def pyrbd3(question: dict[str, Any]) -> tuple[float, float]:
    """Failing vertices and perfect edges."""
    import networkx
    from pyrbd3 import evaluate_availability

    graph = networkx.Graph(map(tuple, question["edges"]))
    source, target = question["terminals"]
    start = time.perf_counter()
    result = evaluate_availability(graph, dict.fromkeys(graph, P), source, target, algorithm="sdp")
    return float(result[-1]), time.perf_counter() - start


if __name__ == "__main__":
    solver = {"graphillion": graphillion, "pyrbd3": pyrbd3}[sys.argv[1]]
    reliability, seconds = solver(json.load(sys.stdin))
    print(json.dumps({"reliability": reliability, "seconds": seconds}))
