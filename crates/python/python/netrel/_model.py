"""Networks that are compiled or planned once, to be evaluated for many scenarios."""

from __future__ import annotations

import pathlib
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._arrays import count_of, packed, rows_of
from ._call import Call
from ._errors import InputError
from ._network import NetworkLike, Path
from ._options import Common, Ordered, Terminals

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray
    from typing_extensions import Unpack

    from ._arrays import Rows

# That of a pickle's fields, and of the bytes among them. Every later release has to read it.
PICKLE_VERSION = 1
KINDS = ("edge", "vertex", "risk")


class Outcomes(NamedTuple):
    """One exact value for each scenario. Each array keeps its digits where the other is near 1."""

    reliability: NDArray[np.float64]
    unreliability: NDArray[np.float64]


class SupplyOutcomes(NamedTuple):
    """The figures of `supply` for each scenario. One that is unknown is NaN.

    The loss is certain to lie between its `low` and its `high`, even if it `is_estimate`. Where a
    scenario `omits_switching` for want of rates, its figures are too low. `hours_per_year` has a
    column for each vertex.
    """

    expected_loss: NDArray[np.float64]
    expected_loss_low: NDArray[np.float64]
    expected_loss_high: NDArray[np.float64]
    saidi: NDArray[np.float64]
    saifi: NDArray[np.float64]
    saidi_by_customers: NDArray[np.float64]
    saifi_by_customers: NDArray[np.float64]
    is_estimate: NDArray[np.bool_]
    omits_switching: NDArray[np.bool_]
    hours_per_year: NDArray[np.float64]


class _Parts:
    """The order of the columns that a model takes."""

    edges: list[Hashable]
    vertices: list[Hashable]
    risks: list[str]
    _threads: int | None
    _inputs: list[pathlib.Path]

    def _take(self, call: Call) -> None:
        self.edges = [edge.key for edge in call.edges()]
        self.vertices = list(map(call.network.node, call.listing.vertices()))
        self._threads, self._inputs = call.threads, call.reply.inputs

    def _state(self, **own: object) -> dict[str, Any]:
        parts = {"edges": self.edges, "vertices": self.vertices, "threads": self._threads}
        return {"version": PICKLE_VERSION, **parts, **own}

    def _restore(self, state: dict[str, Any]) -> None:
        if state["version"] != PICKLE_VERSION:
            raise InputError("the model was pickled by a later release: update netrel")
        self.edges, self.vertices = state["edges"], state["vertices"]
        self._threads, self._inputs = state["threads"], []

    def _size(self) -> str:
        return f"{len(self.vertices)} vertices and {len(self.edges)} edges"


class Model(_Parts):
    """Whether the `terminals` stay connected, or one of the `sources` reaches each.

    It is a decision diagram of `node_count` nodes, and a pickle holds that too. `edges`, `vertices`
    and `risks` are in the order of the columns that `evaluate` takes.
    """

    # Pickles name the class, and must not depend on the file that it is in.
    __module__ = "netrel"

    def __init__(
        self,
        network: NetworkLike,
        *,
        terminals: Terminals,
        sources: Iterable[Hashable] | None = None,
        **options: Unpack[Ordered],
    ) -> None:
        call = Call("model", network, {"terminals": terminals, "sources": sources, **options})
        assert call.reply.model is not None, "this command's answer is a model"
        self._take(call)
        self._hold(call.reply.model)

    def _hold(self, compiled: _native.Compiled) -> None:
        self._compiled, self.risks = compiled, compiled.risks()
        self.node_count: int = compiled.node_count()

    def __getstate__(self) -> dict[str, Any]:
        return self._state(compiled=self._compiled.to_bytes())

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._restore(state)
        self._hold(_native.Compiled.from_bytes(state["compiled"]))

    def __repr__(self) -> str:
        return f"<netrel.Model of {self._size()}, in {self.node_count} nodes>"

    def write_dddmp(self, path: Path) -> None:
        """Writes the diagram for CUDD and other BDD packages.

        The variable `e3` is true while `edges[3]` is up. `v3` is `vertices[3]`, and `r3` is true
        while `risks[3]` has not struck.
        """
        _native.write(path, self._compiled.dddmp(), self._inputs)

    def evaluate(
        self,
        edge_p: ArrayLike | None = None,
        *,
        edge_q: ArrayLike | None = None,
        vertex_p: ArrayLike | None = None,
        vertex_q: ArrayLike | None = None,
        risk_q: ArrayLike | None = None,
    ) -> Outcomes:
        """Evaluates a scenario for each row, on all threads. It needs NumPy.

        Each array has a column for each edge, vertex or risk, and is broadcast against the others.
        A DataFrame whose columns are labelled by those parts may have them in any order.
        True and False are 1 and 0. What is left out keeps the network's own probabilities.
        """
        import numpy as np

        tables = [
            _side("edge", edge_p, edge_q, self.edges),
            _side("vertex", vertex_p, vertex_q, self.vertices),
            _side("risk", None, risk_q, self.risks),
        ]
        found = self._compiled.evaluate(count_of(tables), packed(tables), self._threads)
        values = np.frombuffer(found)
        return Outcomes(values[0::2].copy(), values[1::2].copy())


def _side(kind: str, p: ArrayLike | None, q: ArrayLike | None, parts: Sequence[Hashable]) -> Rows:
    if p is not None and q is not None:
        raise InputError(f"give {kind}_p or {kind}_q, not both")
    return rows_of(f"{kind}_p", p, parts) or rows_of(f"{kind}_q", q, parts)


class SupplyModel(_Parts):
    """A network's `supply`, planned once for its own rates and then found for many others.

    `edges`, `vertices` and `risks` are in the order of the columns that `evaluate` takes. It plans
    when it is first evaluated, and again after it has been unpickled. The limits apply to each
    scenario on its own.
    """

    __module__ = "netrel"

    def __init__(
        self,
        network: NetworkLike,
        *,
        sources: Iterable[Hashable] | None = None,
        demand_column: str | None = None,
        tolerance: float | None = None,
        exact: bool = False,
        **options: Unpack[Common],
    ) -> None:
        own = {"sources": sources, "demand_column": demand_column}
        call = Call("supply-model", network, {**own, **options})
        assert call.reply.supply is not None, "this command's answer is a model"
        self._take(call)
        self._planned, self.risks = call.reply.supply, call.reply.supply.risks()
        self._accuracy = (tolerance, exact)

    def __getstate__(self) -> dict[str, Any]:
        return self._state(question=self._planned.to_bytes(), accuracy=self._accuracy)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._restore(state)
        self._planned = _native.Planned.from_bytes(state["question"])
        self.risks, self._accuracy = self._planned.risks(), state["accuracy"]

    def __repr__(self) -> str:
        return f"<netrel.SupplyModel of {self._size()}>"

    @property
    def rates(self) -> dict[str, NDArray[np.float64]]:
        """The network's own rates and repair times, under the names that `evaluate` has for them.

        One that is not known is NaN.
        """
        import numpy as np

        starts = [len(self.edges), len(self.edges) + len(self.vertices)]
        columns = zip(("failures_per_year", "repair_hours"), self._planned.rates(), strict=True)
        return {
            f"{kind}_{name}": part
            for name, values in columns
            for kind, part in zip(KINDS, np.split(np.array(values), starts), strict=True)
        }

    def evaluate(
        self,
        *,
        edge_failures_per_year: ArrayLike | None = None,
        edge_repair_hours: ArrayLike | None = None,
        edge_q: ArrayLike | None = None,
        vertex_failures_per_year: ArrayLike | None = None,
        vertex_repair_hours: ArrayLike | None = None,
        vertex_q: ArrayLike | None = None,
        risk_failures_per_year: ArrayLike | None = None,
        risk_repair_hours: ArrayLike | None = None,
        risk_q: ArrayLike | None = None,
    ) -> SupplyOutcomes:
        """Finds the supply in a scenario for each row, on all threads. It needs NumPy.

        The arrays are as for `Model.evaluate`. What is left out, or is NaN, keeps the network's own
        value. A chance of failing comes before a rate, and leaves the frequencies unknown.
        """
        import numpy as np

        given = [
            (edge_failures_per_year, edge_repair_hours, edge_q),
            (vertex_failures_per_year, vertex_repair_hours, vertex_q),
            (risk_failures_per_year, risk_repair_hours, risk_q),
        ]
        names = ("failures_per_year", "repair_hours", "q")
        parts: list[Sequence[Hashable]] = [self.edges, self.vertices, self.risks]
        tables = [
            [rows_of(f"{kind}_{name}", own, ids) for name, own in zip(names, values, strict=True)]
            for kind, values, ids in zip(KINDS, given, parts, strict=True)
        ]
        count = count_of(table for own in tables for table in own)
        changes = list(map(packed, tables))
        found = self._planned.evaluate(count, changes, self._accuracy, self._threads)
        rows = np.frombuffer(found).reshape(count, 9 + len(self.vertices)).copy()
        loss, low, high, saidi, saifi, customer_saidi, customer_saifi = rows[:, :7].T
        indices = (saidi, saifi, customer_saidi, customer_saifi)
        return SupplyOutcomes(
            loss, low, high, *indices, rows[:, 7] > 0, rows[:, 8] > 0, rows[:, 9:]
        )
