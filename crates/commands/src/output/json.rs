//! The pieces that the commands' JSON objects share.

use netrel::{
    Approach, Basis, Cause, Component, Ended, Figure, Importance, Interval, Limit, Measure,
    Network, Reliability, VertexId, io::Loaded,
};
use serde_json::{Value, json};

use super::Isolation;

/// An infinity is `"inf"`, and an undefined value `null`.
pub(crate) fn number(value: impl Into<Option<f64>>) -> Value {
    match value.into() {
        Some(f64::INFINITY) => "inf".into(),
        Some(f64::NEG_INFINITY) => "-inf".into(),
        value => value.into(),
    }
}

pub(crate) fn interval(interval: Interval) -> Value {
    json!([number(interval.low()), number(interval.high())])
}

/// A figure's value under `key`, with `KEY_bounds`. In an answer that is an estimate, it has `KEY_interval` too.
pub(crate) fn figure(key: &str, figure: Figure, basis: Basis) -> Value {
    let mut all =
        json!({ key: number(figure.value()), format!("{key}_bounds"): interval(figure.bounds()) });
    if basis == Basis::Estimate {
        all[format!("{key}_interval")] = interval(figure.interval());
    }
    all
}

/// What an answer rests on and, if so many `samples` were drawn, the interval of each main figure.
pub(crate) fn basis(
    basis: Basis,
    samples: Option<u64>,
    intervals: &[(&str, Option<Interval>)],
) -> Value {
    let estimate = samples.map(|samples| {
        let mut all = json!({ "samples": samples, "confidence": Figure::CONFIDENCE });
        for (key, own) in intervals {
            all[format!("{key}_interval")] = own.map(interval).into();
        }
        all
    });
    json!({ "exact": basis == Basis::Exact, "basis": basis.name(), "estimate": estimate })
}

/// The cells that a row of a sheet has for a figure, besides its value: `KEY_low` and `KEY_high` for the
/// bounds, its `basis`, and for an estimate `KEY_interval_low` and `KEY_interval_high`.
pub(crate) fn cells(key: &str, figure: Figure) -> Value {
    let (bounds, around) =
        (figure.bounds(), (figure.basis() == Basis::Estimate).then(|| figure.interval()));
    json!({
        format!("{key}_low"): bounds.low(),
        format!("{key}_high"): bounds.high(),
        "basis": figure.basis().name(),
        format!("{key}_interval_low"): around.map(Interval::low),
        format!("{key}_interval_high"): around.map(Interval::high),
    })
}

pub(crate) fn vertices(network: &Network, vertices: &[VertexId]) -> Value {
    vertices.iter().map(|&vertex| network[vertex].name()).collect()
}

/// What tells an owner which edge, vertex or risk is meant.
pub(crate) fn component(network: &Network, cause: Cause) -> Value {
    match cause {
        Cause::Risk(id) => {
            json!({ "component": "risk", "index": id.index(), "id": network[id].name() })
        }
        Cause::Component(Component::Edge(id)) => {
            let edge = &network[id];
            json!({
                "component": "edge",
                "index": id.index(),
                "id": edge.name(),
                "label": edge.label(),
                "kind": edge.kind(),
                "source": network[edge.source()].name(),
                "target": network[edge.target()].name(),
            })
        }
        Cause::Component(Component::Vertex(id)) => {
            let vertex = &network[id];
            json!({
                "component": "vertex",
                "index": id.index(),
                "id": vertex.name(),
                "label": vertex.label(),
                "kind": vertex.kind(),
            })
        }
    }
}

/// The ids of a component, as the lists of edges and of vertices begin with them.
pub(crate) fn ids(network: &Network, cause: Cause) -> Value {
    match cause {
        Cause::Risk(id) => json!({ "id": network[id].name() }),
        Cause::Component(Component::Edge(id)) => {
            let [source, target] =
                [network[id].source(), network[id].target()].map(|end| network[end].name());
            json!({ "id": network[id].name(), "source": source, "target": target })
        }
        Cause::Component(Component::Vertex(id)) => json!({ "id": network[id].name() }),
    }
}

/// The measures of the shared risks that count.
pub(crate) fn risks(network: &Network, answer: &Importance) -> Value {
    let all = network.risks().zip(answer.risks());
    all.map(|((id, _), _)| merged([ids(network, id.into()), measures(answer, id.into())])).collect()
}

/// The measures of one part, with their intervals if they are estimates.
pub(crate) fn measures(answer: &Importance, cause: Cause) -> Value {
    let Some(measures) = answer.of(cause) else { return Value::Null };
    let mut all = json!({
        "birnbaum": measures.birnbaum(),
        "criticality": number(measures.criticality()),
        "achievement_worth": number(measures.achievement_worth()),
        "reduction_worth": number(measures.reduction_worth()),
    });
    for (key, measure) in
        [("birnbaum_interval", Measure::Birnbaum), ("criticality_interval", Measure::Criticality)]
    {
        answer
            .estimate(cause, measure)
            .into_iter()
            .for_each(|own| all[key] = interval(own.interval()));
    }
    all
}

/// What was read.
pub(crate) fn network(loaded: &Loaded) -> Value {
    json!({
        "vertices": loaded.network().vertex_count(),
        "edges": loaded.network().edge_count(),
        "directed": loaded.network().is_directed(),
        "segments": Isolation::new(loaded.network()).segment_count(),
        "devices": loaded.network().devices().count(),
        "format": loaded.format().to_string(),
        "edge_probability_columns": loaded.edge_probability_columns(),
        "vertex_probability_columns": loaded.vertex_probability_columns(),
    })
}

pub(crate) fn limit(limit: Limit) -> &'static str {
    match limit {
        Limit::Memory(_) => "memory",
        Limit::Time(_) => "time",
        _ => "cancelled",
    }
}

/// How an answer was reached and why the work ended, under the keys that every command has.
pub(crate) fn course<'a>(way: impl Into<Option<&'a Approach>>, ended: &Ended) -> Value {
    json!({
        "approach": way.into().map(approach),
        "ended": ended.name(),
        "stopped": ended.limit().map(|stop| limit(stop.limit())),
    })
}

fn approach(approach: &Approach) -> Value {
    json!({
        "algorithm": approach.algorithm().name(),
        "width": approach.width(),
        "order": approach.order_name(),
        "edge_order": approach.edge_order().iter().map(|edge| edge.index()).collect::<Value>(),
        "merges": approach.merges(),
    })
}

pub(crate) fn reliability(answer: &Reliability) -> Value {
    let (working, failing) = (answer.reliability_bounds(), answer.unreliability_bounds());
    let (p, q) = answer.exact().map_or(
        (answer.reliability_figure().value(), answer.unreliability_figure().value()),
        |value| (value.p(), value.q()),
    );
    let figures = json!({
        "reliability": p,
        "unreliability": q,
        "exact": answer.exact().is_some(),
        "basis": answer.basis().name(),
        "reliability_bounds": interval(working),
        "unreliability_bounds": interval(failing),
        "underflow": answer.underflowed(),
        "estimate_withheld": answer.is_estimate_withheld(),
        "estimate": answer.estimate().map(|estimate| json!({
            "reliability": estimate.value().p(),
            "unreliability": estimate.value().q(),
            "reliability_interval": interval(estimate.reliability_interval()),
            "unreliability_interval": interval(estimate.unreliability_interval()),
            "confidence": estimate.confidence(),
            "repeats": estimate.repeats(),
            "samples": estimate.samples(),
        })),
    });
    merged([figures, course(answer.approach(), answer.ended())])
}

/// An object with one list. `json!` would copy every row.
pub(crate) fn list(key: &str, rows: impl IntoIterator<Item = Value>) -> Value {
    Value::from_iter([(key, rows.into_iter().collect::<Value>())])
}

/// The keys of several objects in one.
pub(crate) fn merged<const N: usize>(objects: [Value; N]) -> Value {
    let entries = objects.into_iter().filter_map(|object| match object {
        Value::Object(entries) => Some(entries),
        _ => None,
    });
    Value::Object(entries.flatten().collect())
}
