"""Putting a question to the commands: keyword arguments become their flags."""

from __future__ import annotations

import difflib
import json
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from . import _native
from ._devices import COLUMNS, device_rows
from ._errors import InputError, NetrelNote, NetrelWarning
from ._frames import is_frame, of_frame, of_rows, with_index, with_keys
from ._network import Edge, Network, NetworkLike
from ._traffic import traffic_table

# The arguments that are not spelt as their flags are.
FLAGS = {
    "terminals": "terminal",
    "sources": "source",
    "targets": "target",
    "groups": "group",
    "ignore_columns": "ignore-column",
    "columns": "column",
    "simplify": "no-simplify",
    "count": "no-count",
}
# The same for a study, which takes lists where other commands take one.
STUDY_FLAGS = {
    "orders": "order",
    "order_files": "order-file",
    "order_dirs": "order-dir",
    "roots": "root",
    "constructions": "construction",
}
LISTS = {"at", "over", "ignore_columns", "device_links", "random_terminals", *STUDY_FLAGS}
# The flags that only a terminal has a use for, or that an argument's value stands for.
NO_ARGUMENT = {"help", "json", "jsonl", "csv", "all", "undirected", "output"}
SWITCHES = {
    "both",
    "by_customers",
    "by_label",
    "each_root",
    "exact",
    "ignore_devices",
    "importance",
    "merge_pairs",
    "new_sources",
    "one_way",
    "outwards",
    "paths",
    "perfect_terminals",
    "resume",
}
OTHER_BOOLEANS = {"directed", "simplify", "count"}
# Texts that mean no, but that Python takes as true.
DENIALS = {"no", "false", "off", "0"}
# The tables that name edges by their ids.
KEYED = ("device_table", "edge_table", "renew")
MAX_THREADS = 1024
# These take milliseconds on any network of so few edges, unless one of the arguments slows them.
BRIEF_COMMANDS = {"reliability", "importance"}
BRIEF_EDGES = 40
SLOWING = {"method", "order", "root", "risk_q", "device_links"} | {
    f"{own}_table" for own in ("risk", "device", "edge", "vertex")
}


class Arguments(dict[str, frozenset[str]]):
    """The arguments that each command takes, found when it is first called."""

    def __missing__(self, command: str) -> frozenset[str]:
        is_study = command == "orderings"
        by_flag = {
            flag: name for name, flag in (FLAGS | STUDY_FLAGS if is_study else FLAGS).items()
        }
        flags = set(_native.flags_of(command)) - (
            NO_ARGUMENT - {"csv"} if is_study else NO_ARGUMENT
        )
        self[command] = frozenset(by_flag.get(flag, flag.replace("-", "_")) for flag in flags)
        return self[command]


ARGUMENTS = Arguments()


Orders = Callable[[str, _native.Listing], list[tuple[str, list[int]]]]


@dataclass
class Given:
    """What a command gets beside its words. Each of the `inputs` stands for a file of its name."""

    request: str
    orders: Orders | None
    ordered: str | None = None
    inputs: dict[str, _native.Graph | _native.Table] = field(default_factory=dict)
    groups: list[tuple[int, list[str]]] = field(default_factory=list)
    threads: int | None = None
    is_brief: bool = False


class Call:
    """A command that has run. Its remarks are warnings, on the line that called the question.

    A study has several `networks`, by name, in place of the one `given`, and may have own `orders`.
    """

    def __init__(
        self,
        command: str,
        given: NetworkLike,
        arguments: Mapping[str, Any],
        request: str = "",
        networks: Mapping[str, Network] | None = None,
        orders: Orders | None = None,
    ) -> None:
        if networks is None:
            keyed = any(arguments.get(name) is not None for name in KEYED)
            own = Network(given, keyed=keyed)
            networks = {"the graph" if own.table is None else "the DataFrame": own}
        self._given = Given(request, orders)
        files = [self._input(name, own) for name, own in networks.items()]
        self._file, self.network = files[0], next(iter(networks.values()))
        self.candidates: Network | None = None
        words = [command, "--output=-" if command == "report" else "--json"]
        if unknown := arguments.keys() - ARGUMENTS[command]:
            raise _unexpected(command, min(unknown))
        arguments = {name: value for name, value in arguments.items() if value is not None}
        for name, value in arguments.items():
            words += self._words(name, value)
        if not arguments.get("ignore_devices"):
            for own in filter(None, [*networks.values(), self.candidates]):
                own.check_ends()

        threads = arguments.get("threads", 0)
        # The command refuses any other number, in its own words.
        self.threads = int(threads) if threads in range(1, MAX_THREADS + 1) else None
        self._given.threads = self.threads
        self._given.is_brief = _is_brief(command, self.network, arguments)
        self.reply = ask([*words, "--", *files], self._given, stacklevel=4)
        listings = self.reply.listings
        self.listing = listings[self._file]
        for file, own in zip(files, networks.values(), strict=True):
            own.find_nodes(listings[file])

    def _input(self, name: str, network: Network) -> str:
        """The path of a file, or else `name`, which then stands for one."""
        if network.path is None:
            self._given.inputs[name] = network.graph or network.table  # type: ignore[assignment]
        elif "\0" in network.path:
            raise InputError("a path cannot hold a zero byte")
        return name if network.path is None else network.path

    def answer(self) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(self.reply.output.decode())
        return answer

    def edges(self) -> list[Edge]:
        return self.network.edges(self.listing)

    def _words(self, name: str, value: Any) -> list[str]:  # noqa: ANN401
        flag = ("-" if name == "k" else "--") + FLAGS.get(
            name, STUDY_FLAGS.get(name, name)
        ).replace("_", "-")
        is_text = isinstance(value, str)
        if is_text and value.lower() in DENIALS and name in SWITCHES | OTHER_BOOLEANS:
            raise TypeError(f"{name} takes True or False, not the text {value!r}")
        match name:
            case "terminals" if is_text and value == "all":
                return ["--all"]
            case "terminals" | "sources" | "targets":
                return [f"{flag}={node}" for node in self._names(name, value)]
            case "groups":
                self._given.groups = [(_quorum(k), self._names(name, nodes)) for k, nodes in value]
                return []
            case "roots":
                return [f"{flag}={node}" for node in self._names(name, value)]
            case _ if name in LISTS:
                return [f"{flag}={_text(item)}" for item in _items(name, value)]
            case "root":
                value = self.network.name(value)
            case "directed":
                return ["--directed" if value else "--undirected"]
            case "simplify" | "count":
                return [] if value else [flag]
            case "header":
                value = "no" if not value or str(value).lower() in DENIALS else "yes"
            case "order" if not is_text:
                edges, self._given.ordered = list(value), self._file
                self._given.orders = lambda _, own: [("listed", self.network.numbers(edges, own))]
                return []
            case "columns":
                if not isinstance(value, Mapping):
                    raise TypeError('columns maps headings to meanings, such as {"Von": "source"}')
                return [f"{flag}={heading}={meaning}" for heading, meaning in value.items()]
            case "risk_table" | "vertex_table" | "edge_table" if is_frame(value):
                frame = with_index(value, "risk") if name == "risk_table" else with_keys(value)
                self._given.inputs[name.replace("_", " ")] = of_frame(frame)
                return []
            case "risk_table" if isinstance(value, Mapping):
                if value:
                    self._given.inputs["risk table"] = of_rows(["risk"], _risk_rows(value))
                return []
            case "device_table" if not isinstance(value, str | os.PathLike):
                rows = device_rows(value, self.network)
                self._given.inputs["device table"] = of_rows([] if rows else COLUMNS, rows)
                return []
            case "renew" if is_frame(value):
                self._given.inputs["the renewals"] = of_frame(with_keys(value))
                value = "the renewals"
            case "traffic" if not isinstance(value, str | os.PathLike):
                self._given.inputs["the traffic"] = traffic_table(value, self.network)
                value = "the traffic"
            case "candidates":
                self.candidates = Network(value, self.network)
                value = self._input("the candidates", self.candidates)
            case _ if name in SWITCHES:
                return [flag] if value else []
        return [f"{flag}={_text(value)}"]

    def _names(self, argument: str, nodes: Iterable[Hashable]) -> list[str]:
        nodes = list(_items(argument, nodes))
        if self.network.is_mask(nodes):
            raise InputError(f"{argument} has booleans: give the nodes that the mask selects")
        names = [self.network.name(node) for node in nodes]
        if not names:
            raise InputError(f"{argument} is empty: give at least one node, or leave it out")
        return names


def ask(words: list[str], given: Given, stacklevel: int) -> _native.Reply:
    reply = _native.ask(words, given)
    for is_warning, text in reply.remarks:
        warnings.warn(text, NetrelWarning if is_warning else NetrelNote, stacklevel=stacklevel)
    if reply.error is not None:
        raise reply.error
    return reply


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return f"{value // timedelta(microseconds=1)}us"
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def _quorum(k: object) -> int:
    if not str(k).isdecimal():
        raise InputError(f"groups has {k!r} for a k: give a whole number, and then the nodes")
    return int(str(k))


def _is_brief(command: str, network: Network, arguments: Mapping[str, Any]) -> bool:
    is_small = network.graph is not None and network.graph.edge_count <= BRIEF_EDGES
    return command in BRIEF_COMMANDS and is_small and SLOWING.isdisjoint(arguments)


def _items(argument: str, value: object) -> Iterable[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise TypeError(f"{argument} takes a list: write [{value!r}]")
    return value


def _unexpected(command: str, name: str) -> TypeError:
    close = difflib.get_close_matches(name, ARGUMENTS[command], n=1)
    function = {"model": "Model", "supply-model": "SupplyModel"}.get(command, command)
    advice = f". Did you mean '{close[0]}'?" if close else ""
    return TypeError(f"{function}() got an unexpected keyword argument '{name}'{advice}")


def _risk_rows(risks: Mapping[str, Mapping[str, object]]) -> list[Mapping[str, object]]:
    if not all(isinstance(own, Mapping) for own in risks.values()):
        raise TypeError('risk_table gives each risk its attributes, such as {"duct": {"q": 1e-4}}')
    return [{**own, "risk": risk} for risk, own in risks.items()]
