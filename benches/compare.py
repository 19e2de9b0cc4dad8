#!/usr/bin/env python3
"""Run netrel beside Graphillion, pyrbd3 and two BDD crates, and check that the answers agree.

Builds netrel, installs the Python rivals from PyPI under target/, and prints a Markdown table.
Needs Linux with GNU time, and a machine with nothing else running.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
import venv
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RELEASE = ROOT / "target" / "release"
WORK = ROOT / "target" / "compare"
PYTHON = WORK / "venv" / "bin" / "python"
RIVALS = ["graphillion==2.1", "pyrbd3==0.1.3", "scipy"]
ZOO_SECONDS = 10
# A run this brief is timed again on its own, since starting its wrappers would count.
BRIEF_SECONDS = 0.3
BREAKS = "--edge-failures-per-km-year 0.5 --edge-failures-per-year 0.05 --edge-repair-time 24h"

Row = tuple[str, str, str, str]


@dataclass
class Run:
    """One whole process."""

    answer: dict[str, Any]
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.mebibytes:,.0f} MiB"


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def finish(command: Sequence[object], stdin: str = "") -> tuple[dict[str, Any], float]:
    """A process's answer, and the seconds that it took."""
    start = perf_counter()
    done = subprocess.run(
        list(map(str, command)), input=stdin, capture_output=True, text=True, check=False
    )
    seconds = perf_counter() - start
    if done.returncode == 124:
        raise TimeoutError(command)
    if done.returncode:
        sys.exit(f"{command} failed: {done.stderr}")
    return json.loads(done.stdout.splitlines()[-1]), seconds


def measure(command: Sequence[object], stdin: str = "", limit: float = 3600) -> Run:
    # A child's peak memory starts from its parent's, so a small parent has to measure it.
    peak = WORK / "peak"
    answer, seconds = finish(["time", "-f", "%M", "-o", peak, "timeout", limit, *command], stdin)
    if seconds < BRIEF_SECONDS:
        seconds = finish(command, stdin)[1]
    return Run(answer, seconds, int(peak.read_text()) / 1024)


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def netrel(file: Path, *flags: object, runs: int = 7) -> Run:
    command = [RELEASE / "netrel", "reliability", file, "--exact", "--json", *flags]
    return median([measure(command) for _ in range(runs)])


def rival(name: str, limit: float = 3600, **question: object) -> Run:
    return measure([PYTHON, ROOT / "benches" / "rivals.py", name], json.dumps(question), limit)


def check(what: object, ours: dict[str, Any], theirs: dict[str, Any]) -> None:
    if not math.isclose(ours["reliability"], theirs["reliability"], rel_tol=1e-9):
        sys.exit(f"{what}: {ours['reliability']} against {theirs['reliability']}")


def grid(rows: int, columns: int) -> tuple[Path, list[tuple[int, int]]]:
    """A grid in row order, as a file and as a list."""
    edges = []
    for v in range(rows * columns):
        edges += [(v, v + 1)] * (v % columns + 1 < columns)
        edges += [(v, v + columns)] * (v + columns < rows * columns)
    file = WORK / f"grid{rows}x{columns}.txt"
    file.write_text("".join(f"{u} {v}\n" for u, v in edges))
    return file, edges


def grid_question(side: int, corners: bool) -> tuple[str, list[object]]:
    name = f"{'Corner to corner' if corners else 'All-terminal'}, {side}x{side} grid"
    terminals: list[object] = ["-t", 0, "-t", side * side - 1] if corners else ["--all"]
    return name, ["--edge-p", 0.9, *terminals]


def per_state(run: Run) -> str:
    states = run.answer["states"]
    kind = "cells" if run.answer["approach"]["algorithm"] == "dense-sweep" else "states"
    return f"{run.seconds * 1e9 / states:.1f} ns for each of {states / 1e6:,.0f} million {kind}"


def grids(_data: Path | None) -> Iterator[Row]:
    for side, corners in [(12, False), (10, True)]:
        (file, edges), (name, flags) = grid(side, side), grid_question(side, corners)
        terminals = [0, side * side - 1] if corners else list(range(side * side))
        question = {"edges": edges, "terminals": terminals, "traversal": "as-is"}
        turns = [(netrel(file, *flags), rival("graphillion", 3600, **question)) for _ in range(3)]
        ours, theirs = (median([turn[side] for turn in turns]) for side in (0, 1))
        check(name, ours.answer, theirs.answer)
        speed, memory = theirs.seconds / ours.seconds, theirs.mebibytes / ours.mebibytes
        yield (
            name,
            str(ours),
            f"Graphillion: {theirs}",
            f"{speed:.0f}x, 1/{memory:.0f} of the memory",
        )


def threads(_data: Path | None) -> Iterator[Row]:
    name, flags = grid_question(13, corners=False)
    file = grid(13, 13)[0]
    # Taking turns spreads a shared machine's slow spells over both.
    turns, pairs = [], []
    alone = [RELEASE / "netrel", "reliability", file, "--exact", "--json", *flags, "--threads", 1]
    for _ in range(15):
        turns.append([netrel(file, *flags, "--threads", n, runs=1) for n in (1, 2)])
        with ThreadPoolExecutor(2) as pool:
            pairs.append(statistics.mean(seconds for _, seconds in pool.map(finish, [alone] * 2)))
    one, two = (median([turn[side] for turn in turns]) for side in (0, 1))
    share = statistics.median(pairs) / 2 / two.seconds
    check(name, one.answer, two.answer)
    yield f"{name}, one thread", str(one), "", per_state(one)
    yield (
        f"{name}, two threads",
        str(two),
        "",
        f"{one.seconds / two.seconds:.2f}x one thread, {share:.0%} of two processes",
    )


def largest(_data: Path | None) -> Iterator[Row]:
    for side, corners in [(16, False), (17, False), (18, False), (19, False), (15, True)]:
        name, flags = grid_question(side, corners)
        run = netrel(grid(side, side)[0], *flags, "--memory", "21GiB", "--time-limit", "1h", runs=1)
        yield f"{name} (R = {run.answer['reliability']:.12f})", str(run), "", per_state(run)


def meshes(_data: Path | None) -> Iterator[Row]:
    """The dense sweep beside the hashed one, with vertices and edges in no order."""
    lattice = grid(15, 15)[1] + [(v, v + 16) for v in range(15 * 14) if v % 15 < 14]
    all_edges = {"15x15 triangular lattice": lattice}
    for seed in range(4):
        drawn = finish([PYTHON, ROOT / "benches" / "delaunay.py", 220, seed])[0]
        all_edges[f"Delaunay graph of 220 points, seed {seed}"] = drawn["edges"]
    for name, edges in all_edges.items():
        file, shuffled = WORK / "mesh.txt", random.Random(0).sample(edges, len(edges))
        file.write_text("".join(f"{u} {v}\n" for u, v in shuffled))
        flags = ["--all", "--edge-p", 0.9, "--memory", "21GiB", "--time-limit", "1h"]
        ours = netrel(file, *flags, runs=3)
        hashed = netrel(file, *flags, "--method", "sweep", runs=1)
        check(name, ours.answer, hashed.answer)
        ratio = f"{hashed.seconds / ours.seconds:.1f}x"
        yield f"All-terminal, {name}", str(ours), f"`--method sweep`: {hashed}", ratio


def growth(_data: Path | None) -> Iterator[Row]:
    for columns in (2, 6):
        # So small a budget shows that the sweep's memory does not grow with the length.
        flags = ["--edge-p", 0.999, "--memory", "256KiB", "-t", 0, "-t"]
        short, long = (
            netrel(grid(n, columns)[0], *flags, n * columns - 1, runs=3) for n in (10_000, 100_000)
        )
        ratio = f"{long.seconds / short.seconds:.1f}x the time of {columns}x10,000"
        yield (
            f"End to end, {columns}x100,000 strip, p = 0.999, `--memory 256KiB`",
            str(long),
            "",
            ratio,
        )


def found(data: Path | None, pattern: str) -> list[Path]:
    """The real networks that match, or none if no folder of them was given."""
    return list(data.rglob(pattern)) if data else []


def germany(data: Path | None) -> Iterator[Row]:
    for file in found(data, "germany50.json"):
        network = json.loads(file.read_text())
        edges = [(e["source"], e["target"]) for e in network.get("links") or network["edges"]]
        ours = netrel(file, "-t", 40, "-t", 38, "--edge-p", 1, "--vertex-p", 0.9)
        theirs = rival("pyrbd3", edges=edges, terminals=[40, 38])
        check(file, ours.answer, theirs.answer)
        name = "germany50, 40 to 38, failing vertices"
        yield name, str(ours), f"pyrbd3: {theirs}", f"{theirs.seconds / ours.seconds:,.0f}x"


def real(data: Path | None) -> Iterator[Row]:
    """Real networks, beside Graphillion where it finishes and Monte Carlo where it does not."""
    for path in found(data, "*case118_ieee.m"):
        (network,) = json_lines([RELEASE / "in-process", path])
        ours = netrel(path, "--all", "--edge-p", 0.9)
        question = {"edges": network["edges"], "terminals": list(range(network["vertices"]))}
        theirs = rival("graphillion", 3600, traversal="greedy", **question)
        check(path, ours.answer, theirs.answer)
        ratio = f"{theirs.seconds / ours.seconds:,.0f}x"
        yield "`reliability --all`, case118_ieee.m", str(ours), f"Graphillion: {theirs}", ratio
    for file, question_words, flags, key in [
        ("case10480_goc.m", "reliability", "--all", "unreliability"),
        ("Net6.inp", "supply", "", "expected_loss"),
        ("Kdl.gml", "hops 299 619", "--source 299 --target 619 --tolerance 1e-6", "expected_hops"),
    ]:
        for path in found(data, f"*{file}"):
            words = question_words.split()
            call = [RELEASE / "netrel", words[0], path, *flags.split(), "--edge-q", 0.001, "--json"]
            ours = median([measure(call) for _ in range(5)])
            low, high = ours.answer[f"{key}_bounds"]
            sample = finish([RELEASE / "monte-carlo", path, 0.001, ours.seconds, *words])[0]
            if not math.isclose(sample["mean"], high, rel_tol=sample["width"]):
                sys.exit(f"{file}: {high} against {sample}")
            width = 1 - low / high
            yield (
                f"`{words[0]}`, {file}, q = 0.001",
                f"{ours}, bounds {width:.0e} apart",
                f"Monte Carlo in that time: {sample['width']:.0e}, at 95%",
                f"{sample['width'] / width:.0e}x as close",
            )


def wide(data: Path | None) -> Iterator[Row]:
    """Networks that no rival finishes, with bounds to the default tolerance."""
    for file in [
        "case4020_goc.m",
        "case4661_sdet.m",
        "case6470_rte.m",
        "case10480_goc.m",
        "world.json",
    ]:
        for path in found(data, f"*{file}"):
            for command in ["reliability", "importance"]:
                call = [RELEASE / "netrel", command, path, "--all", "--edge-q", 0.001, "--json"]
                run = median([measure(call) for _ in range(5)])
                how = "{algorithm} of width {width}, {merges:,} merges".format(
                    **run.answer["approach"]
                )
                yield f"`{command}`, {file}", str(run), "", how


def supply(data: Path | None) -> Iterator[Row]:
    """Every customer of a water model and of a power grid, to the default tolerance."""
    for file, flags in [
        ("Net6.inp", BREAKS),
        ("Net6.inp", f"{BREAKS} --importance"),
        ("case10480_goc.m", "--edge-q 0.001"),
        ("case10480_goc.m", "--edge-q 0.001 --importance"),
        ("case10480_goc.m", "--edge-q 0.001 --vertex-q 1e-4"),
    ]:
        for path in found(data, f"*{file}"):
            call = [RELEASE / "netrel", "supply", path, *flags.split(), "--json"]
            run = median([measure(call) for _ in range(5)])
            yield f"`supply {file} {flags}`", str(run), "", f"SAIDI {run.answer['saidi']:.3g} h"


def radial_feeders(count: int, poles: int) -> Path:
    """Feeders from one source, tied in twos at their far ends, with a fused load on each pole."""
    rows = ["from,to,from device"]
    for feeder in range(count):
        rows.append(f"source,{feeder}-0,breaker")
        for pole in range(poles):
            rows.append(f"{feeder}-{pole},{feeder}-{pole}-load,fuse")
            if pole > 0:
                device = "" if pole % 5 else "disconnector"
                rows.append(f"{feeder}-{pole - 1},{feeder}-{pole},{device}")
        if feeder % 2:
            rows.append(f"{feeder - 1}-{poles - 1},{feeder}-{poles - 1},open")
    file = WORK / f"feeders{count}x{poles}.csv"
    file.write_text("\n".join(rows))
    return file


def devices(data: Path | None) -> Iterator[Row]:
    """Segments and switching: a test system, a water model with valves, and large feeders."""
    questions: list[tuple[str, list[object]]] = []
    for sites in sorted(found(data, "rbts2-?-sites.csv")):
        lines = sites.with_name(sites.name.replace("-sites", ""))
        questions.append((lines.stem, [lines, "--vertex-table", sites]))
    for model, valves in zip(found(data, "Net6.inp"), found(data, "Net6-N-2.csv"), strict=False):
        breaks = ["--edge-failures-per-km-year", 0.2, "--edge-repair-time", "12h"]
        questions.append(("Net6 with valves", [model, "--device-table", valves, *breaks]))
    faults = ["--edge-failures-per-year", 0.01, "--edge-repair-time", "5h"]
    flags = ["--source", "source", "--switching-time", "1h", *faults]
    questions.append(("500 feeders of 200 vertices", [radial_feeders(500, 100), *flags]))
    for name, question in questions:
        for more in ([], ["--importance"]):
            call = [RELEASE / "netrel", "supply", *question, *more, "--json"]
            run = median([measure(call) for _ in range(5)])
            yield " ".join([name, *more]), str(run), "", f"SAIDI {run.answer['saidi']:.3g} h"


def planning(data: Path | None) -> Iterator[Row]:
    """Every pair, the best link to add, and shared risks."""
    ducts = "--edge-q 0.001 --risk-q 1e-4 --tolerance 1e-6"
    for command, file, flags in [
        ("pairs", "germany50.json", "--edge-failures-per-km-year 0.003 --edge-repair-time 12h"),
        ("pairs", "Kdl.gml", "--edge-q 0.001"),
        ("upgrade", "germany50.json", "--all --edge-p 0.999 --new-edge-p 0.999"),
        ("reliability", "germany50-ducts.csv", f"-t 40 -t 38 {ducts}"),
        ("reliability", "europe-ducts.csv", f"-t 5492 -t 3698 {ducts}"),
    ]:
        for path in found(data, file):
            call = [RELEASE / "netrel", command, path, *flags.split(), "--json"]
            yield f"`{command} {file}`", str(median([measure(call) for _ in range(3)])), "", ""


def traffic(data: Path | None) -> Iterator[Row]:
    """Demands with 1+1 protection."""
    questions: list[tuple[str, Path, Path, str]] = []
    for table in found(data, "germany50-traffic.csv"):
        flags = "--edge-failures-per-km-year 0.003 --edge-repair-time 12h --risk-q 1e-4"
        questions.append(("germany50 with ducts", table.with_name("germany50.csv"), table, flags))
    for path in found(data, "Kdl.gml"):
        table, draw = WORK / "demands.csv", random.Random(0)
        rows = (f"{u},{v},1\n" for u, v in (draw.sample(range(754), 2) for _ in range(100_000)))
        table.write_text("source,target,demand\n" + "".join(rows))
        questions.append(("Kdl", path, table, "--edge-q 0.001 --edge-length 50"))
    for name, path, table, flags in questions:
        call = [RELEASE / "netrel", "pairs", path, "--traffic", table, *flags.split(), "--json"]
        run = median([measure([*call, "--protection", "1+1"]) for _ in range(5)])
        yield f"{len(run.answer['pairs']):,} demands, {name}", str(run), "", ""


def investments(data: Path | None) -> Iterator[Row]:
    """Renewals, valves, switches and gateways."""
    breaks = "--edge-failures-per-km-year 0.2 --edge-repair-time 12h"
    valves = f"{breaks} --new-device valve -k"
    for name, file, flags, tables in [
        ("3 valves", "ky4.inp", f"{valves} 3", {"device-table": "ky4-N-2.csv"}),
        (
            "Renewals for 2 million",
            "ky4.inp",
            f"{breaks} --budget 2e6",
            {"device-table": "ky4-N-2.csv", "renew": "ky4-renewals.csv"},
        ),
        (
            "3 disconnectors",
            "rbts2-C.csv",
            "--new-device disconnector -k 3",
            {"vertex-table": "rbts2-C-sites.csv"},
        ),
        ("20 valves", "Net6.inp", f"{valves} 20", {"device-table": "Net6-N-2.csv"}),
        ("2 gateways", "even1000.csv", "--new-sources -k 2", {}),
    ]:
        more = [f"--{flag}={path}" for flag, table in tables.items() for path in found(data, table)]
        for path in found(data, file) if len(more) == len(tables) else []:
            call = [RELEASE / "netrel", "upgrade", path, *flags.split(), *more, "--json"]
            run = median([measure(call) for _ in range(3)])
            share = 1 - run.answer["expected_loss"] / run.answer["expected_loss_before"]
            yield f"{name}, {path.stem}", str(run), "", f"{share:.1%} off the loss"


def hops(data: Path | None) -> Iterator[Row]:
    """The mean hop count between far-apart vertices, to four digits."""
    for file, source, target in [
        ("germany50.json", 40, 38),
        ("Kdl.gml", 299, 619),
        ("case118_ieee.m", 87, 2),
        ("case2383wp_k.m", 1944, 1465),
    ]:
        for path in found(data, f"*{file}"):
            flags = f"--source {source} --target {target} --edge-q 0.001 --tolerance 1e-4 --json"
            call = [RELEASE / "netrel", "hops", path, *flags.split()]
            yield f"`hops {file}`", str(median([measure(call) for _ in range(5)])), "", ""


def sampling(data: Path | None) -> Iterator[Row]:
    """Scenarios a second, and default runs on networks whose bounds stay wide."""
    networks: list[tuple[Path, list[object]]] = [
        *((path, ["--edge-q", 0.1]) for path in found(data, "Net6.inp")),
        *((path, ["--edge-q", 0.1]) for path in found(data, "*case10480_goc.m")),
        *((path, []) for path in found(data, "even1000.csv")),
        (grid(100, 100)[0], ["--edge-q", 0.2, "--source", 0]),
    ]
    for path, flags in networks:
        call = [RELEASE / "netrel", "supply", path, *flags, "--json"]
        rates = []
        for count in (1, 2):
            sampled = [*call, "--method", "sample", "--threads", count, "--samples", 2**20]
            rates.append(2**20 / median([measure(sampled) for _ in range(3)]).seconds)
        speed = f"{rates[0]:,.0f} scenarios a second, {rates[1] / rates[0]:.2f}x on two threads"
        yield f"`supply {path.name}`", str(median([measure(call) for _ in range(3)])), "", speed
    for path in found(data, "UsCarrier.gml"):
        question = "--edge-q 0.01 --source 77 --source 7 --source 18 --over 0 --over 3 --over 12"
        call = [RELEASE / "netrel", "shortfall", path, *question.split(), "--json"]
        yield f"`shortfall {path.name}`", str(median([measure(call) for _ in range(5)])), "", ""


def reports(data: Path | None) -> Iterator[Row]:
    """The page on every customer's supply."""
    for file, flags in [("Net6.inp", BREAKS), ("case10480_goc.m", "--edge-q 0.001")]:
        for path in found(data, f"*{file}"):
            page = WORK / "report.html"
            call = [RELEASE / "netrel", "report", path, *flags.split(), "-o", page, "--json"]
            run = median([measure(call) for _ in range(3)])
            yield f"`report {file}`", str(run), "", f"{page.stat().st_size / 2**20:.1f} MiB of HTML"


def best_graphillion_seconds(ours: dict[str, Any]) -> float | None:
    seconds: list[float] = []
    for traversal in ("greedy", "bfs", "as-is"):
        question = {"edges": ours["edges"], "terminals": list(range(ours["vertices"]))}
        try:
            theirs = rival(
                "graphillion", 2 if seconds else ZOO_SECONDS, traversal=traversal, **question
            )
        except TimeoutError:
            continue
        check(ours["file"], ours, theirs.answer)
        seconds.append(theirs.answer["seconds"])
    return min(seconds, default=None)


def zoo(data: Path | None) -> Iterator[Row]:
    files = sorted((data / "zoo").glob("*.gml")) if data else []
    if not files:
        return
    ours = json_lines([RELEASE / "in-process", *files])
    pairs = [(row["seconds"], best_graphillion_seconds(row)) for row in ours]
    finished = [(mine, theirs) for mine, theirs in pairs if theirs is not None]
    times = [mine for mine, _ in pairs]
    yield (
        f"All-terminal, {len(files)} Zoo networks, in process",
        f"median {duration(statistics.median(times))}, slowest {duration(max(times))}",
        f"Graphillion: median {duration(statistics.median(theirs for _, theirs in finished))}, "
        f"{len(pairs) - len(finished)} unfinished in {ZOO_SECONDS} s",
        f"at least {min(theirs / mine for mine, theirs in finished):.0f}x on each",
    )


def managers(_data: Path | None) -> Iterator[Row]:
    manifest = ROOT / "benches" / "managers" / "Cargo.toml"
    rows = json_lines(["cargo", "run", "-q", "--release", "--manifest-path", manifest])
    for workload in dict.fromkeys(row["workload"] for row in rows):
        seconds = {row["package"]: row["seconds"] for row in rows if row["workload"] == workload}
        ours = seconds.pop("netrel")
        theirs = "; ".join(f"{name}: {duration(time)}" for name, time in seconds.items())
        ratio = f"{min(seconds.values()) / ours:.1f}x the faster"
        yield f"ite manager, {workload}", duration(ours), theirs, ratio


def json_lines(command: Sequence[object]) -> list[dict[str, Any]]:
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


GROUPS = {
    group.__name__: group
    for group in (
        grids,
        threads,
        largest,
        meshes,
        growth,
        germany,
        real,
        wide,
        supply,
        devices,
        planning,
        traffic,
        investments,
        hops,
        sampling,
        reports,
        zoo,
        managers,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS))
    parser.add_argument(
        "--data",
        type=Path,
        help="a folder with the real networks; without it, their rows are left out",
    )
    args = parser.parse_args()

    WORK.mkdir(parents=True, exist_ok=True)
    build = [
        "cargo",
        "build",
        "-q",
        "--release",
        "--workspace",
        "--bin",
        "netrel",
        "--bin",
        "in-process",
        "--bin",
        "monte-carlo",
    ]
    subprocess.run(build, cwd=ROOT, check=True)
    if not PYTHON.exists():
        venv.create(WORK / "venv", with_pip=True)
    if {"grids", "meshes", "germany", "real", "zoo"} & set(args.only):
        install = [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", *RIVALS]
        subprocess.run(list(map(str, install)), check=True)

    print("| Work | netrel | Rival | Ratio |\n|---|---|---|---|")
    for name in args.only:
        for row in GROUPS[name](args.data):
            print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
