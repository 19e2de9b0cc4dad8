#!/usr/bin/env python3
"""Summarise the JSON Lines of `netrel orderings --both`, read from standard input.

A run that exceeded its budget counts as larger than any that finished.
"""

import json
import math
import statistics
import sys
from collections import defaultdict

SIX = ["dfs", "iddfs", "dddfs", "bfs", "idbfs", "ddbfs"]
LARGE_EDGES = 100
CONCLUSIONS = [
    ("1", "dfs", ["bfs"]),
    ("2", "dddfs", ["dfs", "iddfs"]),
    ("3", "idbfs", ["bfs", "ddbfs"]),
    ("4", "dddfs", ["idbfs"]),
]

Sizes = dict[str, float]


def conclusions(questions: list[Sizes]) -> None:
    print("| Conclusion | Smaller | Equal | Larger | Geometric mean of the ratio |")
    print("|---|---|---|---|---|")
    for number, favourite, rivals in CONCLUSIONS:
        for rival in rivals:
            pairs = [(sizes[favourite], sizes[rival]) for sizes in questions]
            decided = [(a, b) for a, b in pairs if min(a, b) < math.inf]
            wins, losses = sum(a < b for a, b in decided), sum(a > b for a, b in decided)
            ratio = statistics.geometric_mean(a / b for a, b in pairs if 0 < a * b < math.inf)
            ties = len(decided) - wins - losses
            name = f"{number}: `{favourite}` against `{rival}`"
            print(f"| {name} | {wins} | {ties} | {losses} | {ratio:.2f} |")


def auto(name: str, questions: list[Sizes]) -> None:
    best = [(min(sizes[order] for order in SIX), sizes["auto"]) for sizes in questions]
    ratios = [six / ours for six, ours in best if 0 < six * ours < math.inf]
    only_auto = sum(six == math.inf and ours < math.inf for six, ours in best)
    unfinished = sum(ours == math.inf for _, ours in best)
    mean, worst = statistics.geometric_mean(ratios), min(ratios)
    print(f"| {name} | {len(ratios)} | {mean:.1f}x | {worst:.2f}x | {only_auto} | {unfinished} |")


def main() -> None:
    sizes: dict[tuple[str, str, bool], Sizes] = defaultdict(dict)
    seconds: dict[tuple[str, str, str], dict[bool, float]] = defaultdict(dict)
    edges: dict[str, int] = defaultdict(int)
    for run in map(json.loads, sys.stdin):
        file, terminals, finished = run["file"], str(run["terminals"]), run["status"] == "ok"
        nodes = run["bdd_nodes"] if finished else math.inf
        sizes[file, terminals, run["simplified"]][run["order"]] = nodes
        edges[file] = max(edges[file], run["edges"] or 0)
        if run["order"] in SIX:
            seconds[file, terminals, run["order"]][run["simplified"]] = run["seconds"]

    simplified = [(key[0], row) for key, row in sizes.items() if key[2]]
    conclusions([row for _, row in simplified])
    print("\n| Networks | Questions | Best of six over `auto` | Least | Only `auto` | Not `auto` |")
    print("|---|---|---|---|---|---|")
    auto("All", [row for _, row in simplified])
    auto(
        f"{LARGE_EDGES} edges or more",
        [row for file, row in simplified if edges[file] >= LARGE_EDGES],
    )
    saving = statistics.geometric_mean(pair[False] / pair[True] for pair in seconds.values())
    print(f"\nWithout simplification the six take {saving:.1f}x as long (geometric mean).")


if __name__ == "__main__":
    main()
