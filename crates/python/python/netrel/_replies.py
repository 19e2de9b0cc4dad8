"""From the commands' JSON to answers, in terms of the caller's own nodes and edges."""

from __future__ import annotations

from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from . import _answers as a
from ._call import Call
from ._table import Table, first_two

Json = dict[str, Any]
MEASURES = ("birnbaum", "criticality", "achievement_worth", "reduction_worth")


def _number(value: float | str | None) -> Any:  # noqa: ANN401
    """JSON has an infinity as text."""
    return float(value) if isinstance(value, str) else value


def _integer(digits: str) -> int:
    """`int` refuses a text of thousands of digits."""
    return int(Decimal(digits))


def _taken(answer: Json, *keys: str) -> Json:
    """Some values as they are, but for bounds, which become tuples."""
    return {key: tuple(v) if isinstance(v := answer[key], list) else v for key in keys}


def _bounds(ends: list[float | str] | None) -> a.Bounds | None:
    return None if ends is None else (_number(ends[0]), _number(ends[1]))


def _course(answer: Json) -> Json:
    way, estimate = answer["approach"], answer.get("estimate") or {}
    intervals = {key: ends for key, ends in estimate.items() if isinstance(ends, list)}
    return {
        "approach": way and a.Approach(**_taken(way, *a.Approach._fields)),
        "ended": answer["ended"],
        "basis": answer.get("basis", "exact" if answer.get("exact", True) else "bounds"),
        "samples": estimate.get("samples"),
        "intervals": {key.removesuffix("_interval"): _bounds(v) for key, v in intervals.items()},
    }


def reliability(call: Call) -> a.Reliability:
    answer = call.answer()
    estimate, approach = answer["estimate"], answer["approach"]
    return a.Reliability(
        call.reply.summary,
        answer["reliability"],
        answer["unreliability"],
        answer["exact"],
        tuple(answer["reliability_bounds"]),
        tuple(answer["unreliability_bounds"]),
        estimate and a.Estimate(**_taken(estimate, *a.Estimate._fields)),
        answer["underflow"],
        answer["stopped"],
        approach["algorithm"],
        approach["width"],
        answer["states"],
        **_course(answer),
    )


def _segments(call: Call, answer: Json) -> Table[a.Segment]:
    node, edges = call.network.node, call.edges() if answer["segments"] else []
    rows = [
        a.Segment(
            number,
            [node(name) for name in own["vertices"]],
            [edges[edge].key for edge in own["edges"]],
            [
                a.Isolator(edges[at["edge"]].key, node(at["node"]), at["device"])
                for at in own["isolated_by"]
            ],
        )
        for number, own in enumerate(answer["segments"])
    ]
    return Table(rows)


def _measured(call: Call, answer: Json, accuracy: Json) -> a.Importance:
    def measures(part: Json, *between: int | None) -> list[Any]:
        intervals = (_bounds(part.get(f"{measure}_interval")) for measure in MEASURES[:2])
        return [*(_number(part[measure]) for measure in MEASURES), *between, *intervals]

    def placed(part: Json) -> list[Any]:
        return measures(part, part["segment"])

    node, edges = call.network.node, call.edges()
    of_edges = [
        a.EdgeImportance(edge.key, edge.source, edge.target, *placed(part))
        for edge, part in zip(edges, answer["edges"], strict=True)
    ]
    return a.Importance(
        call.reply.summary,
        Table(of_edges, either_way=not any(edge.is_directed for edge in edges)),
        Table([a.VertexImportance(node(v["id"]), *placed(v)) for v in answer["vertices"]]),
        Table([a.RiskImportance(risk["id"], *measures(risk)) for risk in answer["risks"]]),
        segments=_segments(call, answer),
        **_taken(accuracy, "exact", "supported", "undecided", "resolution", "stopped"),
        **_course(accuracy),
    )


def importance(call: Call) -> a.Importance:
    answer = call.answer()
    return _measured(call, answer, answer)


def supply(call: Call) -> a.Supply:
    answer, node = call.answer(), call.network.node
    vertices = [
        a.VertexSupply(
            node(v["id"]),
            v["demand"],
            v["hours_per_year"],
            v["frequency"],
            v["unreliability"],
            v["unreliability_bounds"][0],
            v["unreliability_bounds"][1],
            v["reachable"],
            v["customers"],
            v["segment"],
            _bounds(v.get("unreliability_interval")),
        )
        for v in answer["vertices"]
    ]
    accuracy = answer.get("importance")
    if indices := answer["by_customers"]:
        indices["caidi"] = _number(indices["caidi"])
    return a.Supply(
        call.reply.summary,
        Table(vertices),
        [node(source) for source in answer["sources"]],
        caidi=_number(answer["caidi"]),
        caidi_supplied=_number(answer["caidi_supplied"]),
        importance=_measured(call, answer, accuracy) if accuracy else None,
        by_customers=indices and a.CustomerIndices(**_taken(indices, *a.CustomerIndices._fields)),
        segments=_segments(call, answer),
        segment_count=answer["network"]["segments"],
        device_count=answer["network"]["devices"],
        fed_only_by_ties=[node(name) for name in answer["fed_only_by_ties"]],
        **_taken(answer, "saidi_bounds", "switching_loss", "energy_not_supplied"),
        **_taken(answer, "omits_switching", "counts_momentary"),
        **_taken(answer, "total_demand", "demand_unit", "expected_loss", "expected_loss_bounds"),
        **_taken(answer, "saidi", "saifi", "exact", "underflow", "stopped"),
        **_course(answer),
    )


def shortfall(call: Call) -> a.Shortfall:
    answer = call.answer()
    points = [
        a.ShortfallPoint(**_taken({"probability_interval": None, **own}, *a.ShortfallPoint._fields))
        for own in answer["points"]
    ]
    return a.Shortfall(
        call.reply.summary,
        Table(points),
        [call.network.node(source) for source in answer["sources"]],
        **_taken(answer, "total_demand", "unreachable_demand", "demand_unit"),
        **_taken(answer, "exact", "underflow", "stopped"),
        **_course(answer),
    )


def pairs(call: Call) -> a.Pairs:
    answer, node = call.answer(), call.network.node
    rows = [
        a.Pair(
            node(p["source"]),
            node(p["target"]),
            p["unreliability"],
            p["unreliability_bounds"][0],
            p["unreliability_bounds"][1],
            _bounds(p.get("unreliability_interval")),
        )
        for p in answer["pairs"]
    ]
    edges = [] if answer["protection"] == "any" else call.edges()
    demands = [
        a.Demand(
            row.source,
            row.target,
            p["demand"],
            p["unreliability"],
            p.get("missed"),
            [[edges[edge].key for edge in own] for own in p["routes"]] if "routes" in p else None,
            p.get("overlaps"),
            p.get("shared_risks"),
        )
        for row, p in zip(rows, answer["pairs"], strict=True)
    ]
    either_way, accuracy = not answer["network"]["directed"], answer.get("importance")
    return a.Pairs(
        call.reply.summary,
        Table(rows, first_two, either_way),
        demands=Table(demands, first_two, either_way),
        importance=_measured(call, answer, accuracy) if accuracy else None,
        **_taken(answer, "protection", "total_demand", "expected_loss", "expected_loss_bounds"),
        **_taken(answer, "missed", "missed_bounds", "exact", "underflow", "stopped"),
        **_course(answer),
    )


def upgrade(call: Call) -> a.Upgrade:
    answer, node, offers = call.answer(), call.network.node, call.candidates

    def candidate(link: Json) -> Hashable | None:
        if offers is not None and offers.graph is not None:
            return offers.given_keys[int(link["candidate"])]
        own: Hashable | None = link["id"] or link["candidate"]
        return own

    added = [
        a.AddedLink(
            node(link["source"]),
            node(link["target"]),
            candidate(link),
            **_taken(link, "cost", "gain", "after"),
        )
        for link in answer["added"]
        if link["kind"] == "link"
    ]
    edges = call.edges()

    def edge(step: Json) -> Hashable | None:
        if step["kind"] == "link":
            return node(step["source"]), node(step["target"])
        return None if step["edge"] is None else edges[step["edge"]].key

    plan = [
        a.Investment(
            number,
            edge=edge(step),
            vertex=None if step["vertex"] is None else node(step["vertex"]),
            gain_bounds=tuple(step["gain_bounds"]),
            gain_interval=tuple(step.get("gain_interval", ())) or None,
            after_bounds=tuple(step["after_bounds"]),
            **_taken(step, "kind", "device", "cost", "spent", "gain", "after"),
        )
        for number, step in enumerate(answer["added"], 1)
    ]
    objective: Any = "expected_loss" if "expected_loss" in answer else "unreliability"
    return a.Upgrade(
        call.reply.summary,
        Table(added, first_two, either_way=not answer["network"]["directed"]),
        objective,
        answer[f"{objective}_before"],
        answer[objective],
        tuple(answer[f"{objective}_bounds"]),
        plan=Table(plan),
        before_bounds=tuple(answer[f"{objective}_before_bounds"]),
        **_taken(answer, "proven_optimal", "exact", "stopped"),
        **_taken(answer, "hours_per_year", "hours_per_year_before"),
        **_course(answer),
    )


def hops(call: Call) -> a.Hops:
    answer = call.answer()
    sampled = (answer["estimate"] or {}).get("distribution_interval", {})
    counts = [
        a.HopCount(
            int(n),
            low,
            high,
            answer["distribution"][n] if sampled else None,
            _bounds(sampled.get(n)),
        )
        for n, (low, high) in answer["distribution_bounds"].items()
    ]
    return a.Hops(
        call.reply.summary,
        distribution=Table(counts),
        **_taken(answer, "expected_hops", "expected_hops_bounds", "within", "within_bounds"),
        **_taken(answer, "reliability", "unreliability", "unreliability_bounds"),
        **_taken(answer, "exact", "underflow", "stopped"),
        **_course(answer),
    )


def select(call: Call) -> a.Selection:
    answer = call.answer()
    return a.Selection(
        call.reply.summary,
        [call.network.node(name) for name in answer["terminals"]],
        **_taken(answer, "proven_optimal", "reliability", "unreliability", "unreliability_bounds"),
        **_taken(answer, "exact", "underflow", "stopped"),
        **_course(answer),
    )


def cuts(call: Call) -> a.Cuts:
    answer, edges = call.answer(), call.edges()
    sets = [
        a.MinimalSet(
            len(members["edges"]) + len(members["vertices"]) + len(members["risks"]),
            members["probability"],
            [edges[number].key for number in members["edges"]],
            [call.network.node(name) for name in members["vertices"]],
            members["risks"],
        )
        for members in answer["sets"]
    ]
    count = None if answer["count"] is None else _integer(answer["count"])
    return a.Cuts(call.reply.summary, sets, count, answer["stopped"], **_course(answer))


def polynomial(call: Call) -> a.Polynomial:
    answer = call.answer()
    counts = [_integer(count) for count in answer["counts"]]
    return a.Polynomial(call.reply.summary, counts, _integer(answer["total"]), **_course(answer))


def lifetime(call: Call) -> a.Lifetime:
    answer = call.answer()
    points = [
        a.Survival(
            **_taken(point, "time", "reliability", "unreliability", "unreliability_bounds"),
            unreliability_interval=_bounds(point.get("unreliability_interval")),
        )
        for point in answer["points"]
    ]
    return a.Lifetime(
        call.reply.summary,
        _number(answer["mttf"]),
        Table(points),
        mttf_bounds=_bounds(answer["mttf_bounds"]),
        **_taken(answer, "underflow", "exact", "stopped"),
        **_course(answer),
    )
