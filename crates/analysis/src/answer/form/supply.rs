//! The forms of supply, of the size of an outage, and of importance.

use netrel_graph::{Cause, EdgeId, HOURS_A_YEAR, RiskId, VertexId};

use super::{
    object::{Field, Fields, List, Number, fields, object},
    shared::{Isolation, Names, course, figure, intervals, measures},
};
use crate::{Figure, Importance, Indices, Measure, Shortfall, Supply};

/// The answer for the network as a whole.
pub(super) fn totals<'a>(supply: &'a Supply, names: Names<'a>) -> impl Fields {
    let (loss, by_demand, by_customers) =
        (supply.expected_loss_figure(), supply.by_demand(), supply.by_customers());
    let hours = |indices: Option<Indices>| indices.map(|own| own.saidi_figure());
    let often = |indices: Option<Indices>| indices?.saifi_estimate();
    fields! {
        "total_demand": supply.total_demand(),
        "demand_unit": names.demand_unit(),
        "expected_loss": loss.value(),
        "expected_loss_bounds": loss.bounds(),
        "saidi": supply.saidi(),
        "saidi_bounds": hours(by_demand).map(Figure::bounds),
        "saifi": supply.saifi(),
        "caidi": supply.caidi().map(Number),
        "caidi_supplied": by_demand.and_then(|own| own.caidi()).map(Number),
        "by_customers": by_customers.map(|own| object! {
            "customers": own.total(),
            "saidi": own.saidi(),
            "saidi_bounds": own.saidi_bounds(),
            "saifi": own.saifi(),
            "caidi": own.caidi().map(Number),
        }),
        "switching_loss": supply.switching_loss(),
        "energy_not_supplied": supply.energy_not_supplied(),
        "omits_switching": supply.omits_switching(),
        "counts_momentary": supply.counts_momentary(),
        "fed_only_by_ties": names.list(supply.fed_only_by_ties()),
        "sources": names.list(supply.sources()),
        "unreachable": names.list(&supply.unreachable()),
        "underflow": supply.underflowed(),
        ..course(supply, intervals([
            ("expected_loss", Some(loss)),
            ("energy_not_supplied", Some(loss.scaled(HOURS_A_YEAR))),
            ("saidi", hours(by_demand)),
            ("saifi", often(by_demand)),
            ("saidi_by_customers", hours(by_customers)),
            ("saifi_by_customers", often(by_customers)),
        ])),
    }
}

/// Every vertex and segment and, with their `importance`, every edge and risk.
pub(super) fn parts<'a>(
    supply: &'a Supply,
    importance: Option<&'a Importance>,
    names: Names<'a>,
    isolation: &'a Isolation<'a>,
) -> impl Fields {
    let vertices = supply.vertices().iter().enumerate().map(move |(index, own)| {
        let id = VertexId::new(index);
        object! {
            "id": names.of(id),
            "demand": own.demand(),
            "customers": own.customers(),
            ..figure("unreliability", own.unreliability_figure(), supply.basis()),
            "hours_per_year": own.hours_per_year(),
            "frequency": own.frequency(),
            "reachable": own.is_reachable(),
            ..isolation.of(id.into()),
            ..importance.map(|answer| measures_of(answer, id.into())),
        }
    });
    let of_importance = importance.map(|answer| {
        fields! { "importance": object! { ..accuracy(answer) }, ..edges_and_risks(answer, names, isolation) }
    });
    fields! { "vertices": List(vertices), ..isolation.all(), ..of_importance }
}

pub(super) fn importance<'a>(
    answer: &'a Importance,
    names: Names<'a>,
    isolation: &'a Isolation<'a>,
) -> impl Fields {
    let failing = answer.unreliability_figure();
    let [p, q] = match answer.samples() {
        Some(_) => [1.0 - failing.value(), failing.value()],
        None => [answer.value().p(), answer.value().q()],
    };
    fields! {
        ..accuracy(answer),
        "underflow": answer.underflowed(),
        "reliability": p,
        "unreliability": q,
        "unreliability_bounds": failing.bounds(),
        ..components(answer, names, isolation),
    }
}

/// As a part of another answer.
pub(super) fn added_importance<'a>(
    answer: &'a Importance,
    names: Names<'a>,
    isolation: &'a Isolation<'a>,
) -> impl Fields {
    fields! { "importance": object! { ..accuracy(answer) }, ..components(answer, names, isolation) }
}

fn components<'a>(
    answer: &'a Importance,
    names: Names<'a>,
    isolation: &'a Isolation<'a>,
) -> impl Fields {
    let vertices = (0..answer.vertices().len()).map(VertexId::new).map(move |id| {
        object! { "id": names.of(id), ..measures_of(answer, id.into()), ..isolation.of(id.into()) }
    });
    fields! { "vertices": List(vertices), ..edges_and_risks(answer, names, isolation), ..isolation.all() }
}

/// How far the measures can be trusted, and why.
fn accuracy(answer: &Importance) -> impl Fields {
    fields! {
        "supported": answer.is_supported(),
        "significant_digits": answer.significant_digits(),
        "undecided": answer.undecided().unwrap_or(0.0),
        "resolution": answer.resolution(),
        ..course(answer, intervals([("unreliability", Some(answer.unreliability_figure()))])),
    }
}

fn edges_and_risks<'a>(
    answer: &'a Importance,
    names: Names<'a>,
    isolation: &'a Isolation<'a>,
) -> impl Fields {
    let edges = (0..answer.edges().len()).map(EdgeId::new).map(move |id| {
        object! { ..names.edge(id), ..measures_of(answer, id.into()), ..isolation.of(id.into()) }
    });
    let risks = (0..answer.risks().len())
        .map(RiskId::new)
        .map(move |id| object! { "id": names.of(id), ..measures_of(answer, id.into()) });
    fields! { "edges": List(edges), "risks": List(risks) }
}

/// With their intervals, if they are estimates.
fn measures_of(answer: &Importance, cause: Cause) -> impl Fields + use<> {
    let interval =
        |key, measure| answer.estimate(cause, measure).map(|own| Field(key, own.interval()));
    fields! {
        ..answer.of(cause).map(measures),
        ..interval("birnbaum_interval", Measure::Birnbaum),
        ..interval("criticality_interval", Measure::Criticality),
    }
}

pub(super) fn shortfall<'a>(answer: &'a Shortfall, names: Names<'a>) -> impl Fields {
    let points = answer.points().iter().map(|point| {
        object! {
            "loss": point.loss(),
            "share": point.loss() / answer.total_demand(),
            ..figure("probability", point.probability(), answer.basis()),
            "hours_per_year": HOURS_A_YEAR * point.probability().value(),
            "frequency": point.frequency(),
        }
    });
    fields! {
        "points": List(points),
        "total_demand": answer.total_demand(),
        "unreachable_demand": answer.unreachable_demand(),
        "demand_unit": names.demand_unit(),
        "sources": names.list(answer.sources()),
        "underflow": answer.underflowed(),
        ..course(answer, ()),
    }
}
