//! The forms of the answers about terminals.

use netrel_graph::Probability;

use super::{
    object::{Field, Fields, List, Object, fields, object},
    shared::{Names, course, figure, intervals},
};
use crate::{
    Answer, Basis, Change, ExpansionResult, Figure, HopBounds, Life, MinimalSet, Pairs, Polynomial,
    Reliability, Selection, SetListing, Upgrade,
};

/// The figures of a reliability, which `whole` is or holds.
pub(super) fn reliability<'a>(answer: &'a Reliability, whole: &'a dyn Answer) -> impl Fields {
    let (p, q) = answer.exact().map_or(
        (answer.reliability_figure().value(), answer.unreliability_figure().value()),
        |value| (value.p(), value.q()),
    );
    let estimate = answer.estimate().map(|own| {
        fields! {
            "reliability": own.value().p(),
            "unreliability": own.value().q(),
            "reliability_interval": own.reliability_interval(),
            "unreliability_interval": own.unreliability_interval(),
            "repeats": own.repeats(),
        }
    });
    fields! {
        "reliability": p,
        "unreliability": q,
        "reliability_bounds": answer.reliability_bounds(),
        "unreliability_bounds": answer.unreliability_bounds(),
        "underflow": answer.underflowed(),
        "estimate_withheld": answer.is_estimate_withheld(),
        "states": answer.states(),
        ..course(whole, estimate),
    }
}

pub(super) fn selection<'a>(answer: &'a Selection, names: Names<'a>) -> impl Fields {
    fields! {
        "terminals": names.list(answer.terminals()),
        ..reliability(answer.reliability(), answer),
        "proven_optimal": answer.is_proven_optimal(),
        "evaluations": answer.evaluations(),
        "undecided": answer.undecided().unwrap_or(0.0),
    }
}

/// With the pairs that miss a `target` availability, if there is one.
pub(super) fn pairs<'a>(
    answer: &'a Pairs,
    target: Option<Probability>,
    names: Names<'a>,
) -> impl Fields {
    let pairs = answer.all().iter().enumerate().map(move |(place, pair)| {
        let routing = answer.routings().get(place).map(|own| {
            fields! {
                "routes": own.routes().collect::<Vec<_>>(),
                "overlaps": own.overlaps(),
                "shared_risks": names.list(own.shared_risks()),
            }
        });
        object! {
            "source": names.of(pair.source()),
            "target": names.of(pair.target()),
            ..figure("unreliability", pair.unreliability_figure(), answer.basis()),
            "demand": pair.demand(),
            ..target.map(|own| Field("missed", pair.misses(own))),
            ..routing,
        }
    });
    let loss = answer.expected_loss();
    fields! {
        "underflow": answer.underflowed(),
        ..course(answer, intervals([("expected_loss", Some(loss))])),
        "protection": answer.protection().name(),
        "total_demand": answer.total_demand(),
        ..figure("expected_loss", loss, Basis::Bounds),
        "target_availability": target.map(Probability::p),
        "missed": target.map(|own| answer.missed(own)),
        "missed_bounds": target.map(|own| answer.missed_bounds(own)),
        "pairs": List(pairs),
    }
}

pub(super) fn upgrade<'a>(answer: &'a Upgrade, names: Names<'a>) -> impl Fields {
    let basis = answer.basis();
    let added = answer.plan().iter().map(move |step| {
        let today = |edge: netrel_graph::EdgeId| names.0.and_then(|network| network.edge(edge));
        let (edge, vertex, candidate, device) = match step.change() {
            Change::Link { candidate, .. } => (None, None, candidate, None),
            Change::Renewal { edge } => (Some(edge), None, None, None),
            Change::Device { edge, end, device } => {
                (Some(edge), today(edge).map(|own| own.vertex(end)), None, Some(device.name()))
            }
            Change::Source { vertex } => (None, Some(vertex), None, None),
        };
        let own = edge.and_then(today);
        let ends = match step.change() {
            Change::Link { ends, .. } => Some(ends),
            _ => own.map(|own| [own.source(), own.target()]),
        };
        object! {
            "source": ends.map(|own| names.of(own[0])),
            "target": ends.map(|own| names.of(own[1])),
            "candidate": candidate,
            "id": step.name().or_else(|| own?.name()),
            "cost": step.cost(),
            ..figure("gain", step.gain(), basis),
            ..figure("after", step.after(), basis),
            "kind": step.change().kind(),
            "edge": edge,
            "vertex": vertex.map(|own| names.of(own)),
            "device": device,
            "spent": step.spent(),
        }
    });
    let [key, before] = if answer.is_about_supply() {
        ["expected_loss", "expected_loss_before"]
    } else {
        ["unreliability", "unreliability_before"]
    };
    let hours = |own: Figure| answer.hours_factor().map(|factor| factor * own.value());
    fields! {
        "added": List(added),
        "proven_optimal": answer.is_proven_optimal(),
        ..figure(key, answer.after_figure(), Basis::Bounds),
        ..figure(before, answer.before_figure(), Basis::Bounds),
        "hours_per_year": hours(answer.after_figure()),
        "hours_per_year_before": hours(answer.before_figure()),
        "evaluations": answer.evaluations(),
        ..course(answer, intervals([(key, Some(answer.after_figure())), (before, Some(answer.before_figure()))])),
    }
}

/// With the chance of arriving `within` so many hops, if that is asked for.
pub(super) fn hops(answer: &HopBounds, within: Option<usize>) -> impl Fields {
    fn by_count<T>(answer: &HopBounds, value: fn(Figure) -> T) -> Object<Vec<Field<String, T>>> {
        let all = answer.distribution_figures().into_iter();
        Object(all.map(|(hops, own)| Field(hops.to_string(), value(own))).collect())
    }
    let (mean, within) = (answer.mean_figure(), within.map(|hops| answer.within_figure(hops)));
    let (working, failing) = (answer.reliability_figure(), answer.unreliability_figure());
    let estimate = fields! {
        ..intervals([
            ("expected_hops", mean),
            ("reliability", Some(working)),
            ("unreliability", Some(failing)),
            ("within", within),
        ]),
        "distribution_interval": by_count(answer, Figure::interval),
    };
    fields! {
        ..figure("reliability", working, Basis::Bounds),
        ..figure("unreliability", failing, Basis::Bounds),
        "expected_hops": mean.map(Figure::value),
        "expected_hops_bounds": answer.mean_bounds(),
        "distribution": by_count(answer, Figure::estimate_or_least),
        "distribution_bounds": by_count(answer, Figure::bounds),
        "undecided": answer.undecided(),
        "max_hops": answer.max_hops(),
        "within": within.map(Figure::value),
        "within_bounds": within.map(Figure::bounds),
        "underflow": answer.underflowed(),
        ..course(answer, estimate),
    }
}

pub(super) fn life(answer: &Life) -> impl Fields {
    let points = answer.points().iter().map(|&(time, [working, failing])| {
        object! {
            "time": time,
            ..figure("reliability", working, answer.basis()),
            ..figure("unreliability", failing, answer.basis()),
        }
    });
    fields! {
        ..figure("mttf", answer.mttf(), Basis::Bounds),
        "underflow": answer.underflowed(),
        "points": List(points),
        ..course(answer, intervals([("mttf", Some(answer.mttf()))])),
    }
}

pub(super) fn set<'a>(set: &'a MinimalSet, names: Names<'a>) -> impl Fields {
    fields! {
        "edges": set.edges(),
        "vertices": names.list(set.vertices()),
        "risks": names.list(set.risks()),
        "probability": set.probability(),
    }
}

pub(super) fn sets<'a>(answer: &'a SetListing, names: Names<'a>) -> impl Fields {
    fields! {
        "kind": if answer.are_paths() { "paths" } else { "cuts" },
        "count": answer.count(),
        "max_size": answer.max_size(),
        ..course(answer, ()),
        "sets": List(answer.sets().iter().map(move |own| Object(set(own, names)))),
    }
}

pub(super) fn polynomial(answer: &Polynomial) -> impl Fields {
    fields! { "counts": answer.counts(), "total": answer.total(), ..course(answer, ()) }
}

pub(super) fn expansion(result: &ExpansionResult) -> impl Fields {
    fields! {
        "reliability": result.value().p(),
        "unreliability": result.value().q(),
        "underflow": result.underflowed(),
        "subnetworks": result.subnetworks(),
        "bdd_nodes": result.bdd_nodes(),
        "created_nodes": result.created_nodes(),
        "ite_calls": result.ite_calls(),
        "cache_hits": result.cache_hits(),
    }
}
