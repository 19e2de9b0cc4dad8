//! The forms of a study's runs and standings.

use netrel_ordering::FrontierProfile;

use super::{
    object::{Fields, List, fields, object},
    shared::Names,
};
use crate::{Run, Standings};

pub(super) fn run<'a>(run: &'a Run, names: Names<'a>) -> impl Fields {
    fields! {
        "run": run.index(),
        "file": run.subject_name(),
        "terminals": names.list(run.terminals()),
        "order": run.order_name(),
        "root": names.of(run.root()),
        "simplified": run.is_simplified(),
        "construction": run.construction().name(),
        "status": run.status().name(),
        "edges": run.profile().map(|profile| profile.widths().len()),
        "bdd_nodes": run.bdd_nodes(),
        "ite_calls": run.ite_calls(),
        "max_frontier": run.profile().map(FrontierProfile::max),
        "mean_frontier": run.profile().map(FrontierProfile::mean),
        "ordering_seconds": run.ordering_time().as_secs_f64(),
        "seconds": run.time().as_secs_f64(),
        "edge_order": run.edge_order(),
        "frontier_profile": run.profile().map(FrontierProfile::widths),
        "given_root": names.of(run.given_root()),
    }
}

pub(super) fn standings(standings: &Standings) -> impl Fields {
    let contenders = standings.contenders().iter().map(|own| {
        object! {
            "order": own.name(),
            "runs": own.runs(),
            "solved": own.solved(),
            "best": own.best(),
            "mean_ratio": own.mean_ratio(),
            "common_mean_ratio": own.common_mean_ratio(),
            "ratios": own.ratios(),
        }
    });
    fields! {
        "cases": standings.cases(),
        "common_cases": standings.common_cases(),
        "trivial_cases": standings.trivial_cases(),
        "complete": standings.is_complete(),
        "contenders": List(contenders),
    }
}
