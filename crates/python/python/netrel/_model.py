"""A network compiled once, to be evaluated for many sets of probabilities."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ._call import Call
from ._errors import InputError
from ._network import NetworkLike
from ._options import Ordered, Terminals
from ._table import turned

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray
    from typing_extensions import Unpack


class Outcomes(NamedTuple):
    """One exact value for each scenario. Each array keeps its digits where the other is near 1."""

    reliability: NDArray[np.float64]
    unreliability: NDArray[np.float64]


class Model:
    """Whether the `terminals` stay connected, as a decision diagram of `node_count` nodes.

    `edges`, `vertices` and `risks` are in the order of the columns that `evaluate` takes.
    """

    def __init__(
        self, network: NetworkLike, *, terminals: Terminals, **options: Unpack[Ordered]
    ) -> None:
        call = Call("model", network, {"terminals": terminals, **options})
        assert call.reply.model is not None, "this command's answer is a model"
        self._compiled = call.reply.model
        self.edges: list[Hashable] = [edge.key for edge in call.edges()]
        self.vertices: list[Hashable] = list(map(call.network.node, call.listing.vertices()))
        self.risks: list[str] = self._compiled.risks()
        self.node_count: int = self._compiled.node_count()

    def __repr__(self) -> str:
        size = f"{len(self.vertices)} vertices and {len(self.edges)} edges"
        return f"<netrel.Model of {size}, in {self.node_count} nodes>"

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

        sides = [
            _side("edge", edge_p, edge_q, self.edges),
            _side("vertex", vertex_p, vertex_q, self.vertices),
            _side("risk", None, risk_q, self.risks),
        ]
        counts = {len(rows) for _, rows in filter(None, sides)} - {1}
        if len(counts) > 1:
            raise InputError(f"the arrays have {sorted(counts)} rows: give each as many, or one")
        tables = [side and (side[0], side[0].endswith("q"), side[1].tobytes()) for side in sides]
        values = np.frombuffer(self._compiled.evaluate(max(counts, default=1), tables))
        return Outcomes(values[0::2].copy(), values[1::2].copy())


def _side(
    kind: str, p: ArrayLike | None, q: ArrayLike | None, parts: Sequence[Hashable]
) -> tuple[str, NDArray[np.float64]] | None:
    """The argument that was given for a kind of part, and its rows."""
    import numpy as np

    if p is None and q is None:
        return None
    if p is not None and q is not None:
        raise InputError(f"give {kind}_p or {kind}_q, not both")
    name, given = (f"{kind}_q", q) if p is None else (f"{kind}_p", p)
    rows, columns = np.atleast_2d(np.asarray(given, dtype=np.float64)), len(parts)
    if rows.ndim > 2 or rows.shape[1] not in (1, columns):
        raise InputError(f"{name} has the shape {rows.shape}: give it {columns} columns, or one")
    if rows.shape[1] > 1 and (places := _places(name, given, parts)) is not None:
        rows = rows[:, places]
    return name, np.broadcast_to(rows, (len(rows), columns))


def _places(name: str, table: object, parts: Sequence[Hashable]) -> list[int] | None:
    """The column of each part, if a DataFrame's columns or a Series' rows are labelled by them."""
    axes = getattr(table, "axes", None)
    # The labels that pandas makes up say nothing.
    if not axes or type(axes[-1]).__name__ == "RangeIndex":
        return None
    places: dict[Hashable, int] = {label: place for place, label in enumerate(axes[-1])}
    if name.startswith("edge"):
        places = {turned(label): place for label, place in places.items()} | places
    missing = [part for part in parts if part not in places]
    if len(missing) == len(parts):
        return None
    found = [places[part] for part in parts if part in places]
    if len(set(found)) < len(parts):
        lacked = missing[0] if missing else next(p for p in parts if p not in axes[-1])
        raise InputError(f"{name} has no column labelled {lacked!r}: label all of them, or none")
    return found
