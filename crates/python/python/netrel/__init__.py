"""Network reliability: exact where that is within reach, and with bounds and estimates where not.

>>> import netrel
>>> ring = [("a", "b"), ("b", "c"), ("c", "a")]
>>> round(netrel.reliability(ring, terminals="all", edge_p=0.9).reliability, 6)
0.972

Every question also takes the command line's flags as keyword arguments, such as `edge_q`,
`edge_repair_time`, `risk_table`, `directed`, `tolerance`, `time_limit` and `threads`.
"""

from . import _native
from ._answers import (
    AddedLink,
    Approach,
    CustomerIndices,
    Cuts,
    EdgeImportance,
    Estimate,
    HopCount,
    Hops,
    Importance,
    Isolator,
    Lifetime,
    MinimalSet,
    Pair,
    Pairs,
    Polynomial,
    Reliability,
    Report,
    RiskImportance,
    Segment,
    Selection,
    Shortfall,
    ShortfallPoint,
    Supply,
    Survival,
    Upgrade,
    VertexImportance,
    VertexSupply,
)
from ._devices import pandapower_switches
from ._errors import (
    FileError,
    InputError,
    InternalError,
    LimitError,
    NetrelError,
    NetrelNote,
    NetrelWarning,
    UnknownVertexError,
)
from ._model import Model, Outcomes
from ._questions import (
    cuts,
    hops,
    importance,
    lifetime,
    pairs,
    polynomial,
    reliability,
    report,
    select,
    shortfall,
    supply,
    upgrade,
)
from ._table import Table

__version__ = _native.VERSION
__all__ = [
    "AddedLink",
    "Approach",
    "CustomerIndices",
    "Cuts",
    "EdgeImportance",
    "Estimate",
    "FileError",
    "HopCount",
    "Hops",
    "Importance",
    "InputError",
    "InternalError",
    "Isolator",
    "Lifetime",
    "LimitError",
    "MinimalSet",
    "Model",
    "NetrelError",
    "NetrelNote",
    "NetrelWarning",
    "Outcomes",
    "Pair",
    "Pairs",
    "Polynomial",
    "Reliability",
    "Report",
    "RiskImportance",
    "Segment",
    "Selection",
    "Shortfall",
    "ShortfallPoint",
    "Supply",
    "Survival",
    "Table",
    "UnknownVertexError",
    "Upgrade",
    "VertexImportance",
    "VertexSupply",
    "cuts",
    "hops",
    "importance",
    "lifetime",
    "pairs",
    "pandapower_switches",
    "polynomial",
    "reliability",
    "report",
    "select",
    "shortfall",
    "supply",
    "upgrade",
]
