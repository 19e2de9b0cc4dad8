"""Putting a question to the commands: keyword arguments become their flags."""

from __future__ import annotations

import csv
import difflib
import functools
import io
import json
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Any

from . import _native
from ._devices import COLUMNS, device_rows
from ._errors import InputError, NetrelNote, NetrelWarning
from ._network import Edge, Network, NetworkLike

# The arguments that are not spelt as their flags are.
FLAGS = {
    "terminals": "terminal",
    "sources": "source",
    "targets": "target",
    "groups": "group",
    "ignore_columns": "ignore-column",
    "simplify": "no-simplify",
    "count": "no-count",
}
# The flags that only a terminal has a use for, or that an argument's value stands for.
NO_ARGUMENT = {"help", "json", "csv", "all", "undirected", "output"}
SWITCHES = {
    "by_label",
    "exact",
    "ignore_devices",
    "importance",
    "merge_pairs",
    "one_way",
    "outwards",
    "paths",
    "perfect_terminals",
}
OTHER_BOOLEANS = {"directed", "simplify", "count"}
# Texts that mean no, but that Python takes as true.
DENIALS = {"no", "false", "off", "0"}
MAX_THREADS = 1024
# These take milliseconds on any network of so few edges, unless one of the arguments slows them.
BRIEF_COMMANDS = {"reliability", "importance"}
BRIEF_EDGES = 40
SLOWING = {"method", "order", "root", "risk_table", "risk_q", "device_table", "device_links"}


class Arguments(dict[str, frozenset[str]]):
    """The arguments that each command takes, found when it is first called."""

    def __missing__(self, command: str) -> frozenset[str]:
        by_flag = {flag: name for name, flag in FLAGS.items()}
        flags = set(_native.flags_of(command)) - NO_ARGUMENT
        self[command] = frozenset(by_flag.get(flag, flag.replace("-", "_")) for flag in flags)
        return self[command]


ARGUMENTS = Arguments()


class Call:
    """A command that has run. Its remarks are warnings, on the line that called the question."""

    def __init__(
        self, command: str, given: NetworkLike, arguments: Mapping[str, Any], request: str = ""
    ) -> None:
        self.network = network = Network(given, keyed=arguments.get("device_table") is not None)
        self.candidates: Network | None = None
        self._risk_table: str | None = None
        self._device_table: str | None = None
        self._order: list[Hashable] | None = None
        words = [command, "--output=-" if command == "report" else "--json"]
        if unknown := arguments.keys() - ARGUMENTS[command]:
            raise _unexpected(command, min(unknown))
        arguments = {name: value for name, value in arguments.items() if value is not None}
        for name, value in arguments.items():
            words += self._words(name, value)
        if not arguments.get("ignore_devices"):
            for own in filter(None, [network, self.candidates]):
                own.check_ends()
        words += ["--", "graph" if network.path is None else network.path]
        if "\0" in words[-1]:
            raise InputError("a path cannot hold a zero byte")

        threads = arguments.get("threads", 0)
        self.reply = reply = _native.ask(
            words,
            network.graph,
            None if self.candidates is None else self.candidates.graph,
            self._risk_table,
            self._device_table,
            None if self._order is None else functools.partial(network.numbers, self._order),
            # The command refuses any other number, in its own words.
            int(threads) if threads in range(1, MAX_THREADS + 1) else None,
            _is_brief(command, network, arguments),
            request,
        )
        for is_warning, text in reply.remarks:
            warnings.warn(text, NetrelWarning if is_warning else NetrelNote, stacklevel=3)
        if reply.error is not None:
            raise reply.error

    @property
    def listing(self) -> _native.Listing:
        assert self.reply.listing is not None, "a command that answers has read its network"
        return self.reply.listing

    def answer(self) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(self.reply.output.decode())
        return answer

    def edges(self) -> list[Edge]:
        return self.network.edges(self.listing)

    def _words(self, name: str, value: Any) -> list[str]:  # noqa: ANN401
        flag = ("-" if name == "k" else "--") + FLAGS.get(name, name).replace("_", "-")
        is_text = isinstance(value, str)
        if is_text and value.lower() in DENIALS and name in SWITCHES | OTHER_BOOLEANS:
            raise TypeError(f"{name} takes True or False, not the text {value!r}")
        match name:
            case "terminals" if is_text and value == "all":
                return ["--all"]
            case "terminals" | "sources" | "targets":
                return [f"{flag}={node}" for node in self._names(name, value)]
            case "groups":
                ended = ((k, "\0".join([*self._names(name, nodes), ""])) for k, nodes in value)
                return [f"{flag}={k}:{nodes}" for k, nodes in ended]
            case "at" | "over" | "ignore_columns" | "device_links":
                return [f"{flag}={item}" for item in _items(name, value)]
            case "root":
                value = self.network.name(value)
            case "directed":
                return ["--directed" if value else "--undirected"]
            case "simplify" | "count":
                return [] if value else [flag]
            case "header":
                value = "no" if not value or str(value).lower() in DENIALS else "yes"
            case "order" if not is_text:
                self._order = list(value)
                return []
            case "risk_table" if isinstance(value, Mapping):
                self._risk_table = _as_csv(["risk"], _risk_rows(value)) if value else None
                return []
            case "device_table" if not isinstance(value, str | os.PathLike):
                rows = device_rows(value, self.network)
                self._device_table = _as_csv([] if rows else COLUMNS, rows)
                return []
            case "candidates":
                self.candidates = Network(value, self.network.name)
                value = self.candidates.path or "candidates"
            case _ if name in SWITCHES:
                return [flag] if value else []
        if isinstance(value, timedelta):
            value = f"{value // timedelta(microseconds=1)}us"
        return [f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}"]

    def _names(self, argument: str, nodes: Iterable[Hashable]) -> list[str]:
        nodes = list(_items(argument, nodes))
        if self.network.is_mask(nodes):
            raise InputError(f"{argument} has booleans: give the nodes that the mask selects")
        names = [self.network.name(node) for node in nodes]
        if not names:
            raise InputError(f"{argument} is empty: give at least one node, or leave it out")
        return names


def _is_brief(command: str, network: Network, arguments: Mapping[str, Any]) -> bool:
    is_small = network.graph is not None and network.graph.edge_count <= BRIEF_EDGES
    return command in BRIEF_COMMANDS and is_small and SLOWING.isdisjoint(arguments)


def _items(argument: str, value: object) -> Iterable[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise TypeError(f"{argument} takes a list: write [{value!r}]")
    return value


def _unexpected(command: str, name: str) -> TypeError:
    close = difflib.get_close_matches(name, ARGUMENTS[command], n=1)
    function = "Model" if command == "model" else command
    advice = f". Did you mean '{close[0]}'?" if close else ""
    return TypeError(f"{function}() got an unexpected keyword argument '{name}'{advice}")


def _risk_rows(risks: Mapping[str, Mapping[str, object]]) -> list[dict[str, object]]:
    if not all(isinstance(own, Mapping) for own in risks.values()):
        raise TypeError('risk_table gives each risk its attributes, such as {"duct": {"q": 1e-4}}')
    return [{**own, "risk": risk} for risk, own in risks.items()]


def _as_csv(first: Iterable[str], rows: list[dict[str, object]]) -> str:
    columns = dict.fromkeys([*first, *(column for row in rows for column in row)])
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
