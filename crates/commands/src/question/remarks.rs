//! Passing on what the library says of assumptions, with the flags that make them.

use netrel::{Assumption, AssumptionError, Cause, Component, Lack, Remark, io::Loaded};

use crate::{
    failure::Failure,
    host::Session,
    message::{Message, say},
};

fn flags(assumption: Assumption) -> &'static [&'static str] {
    match assumption {
        Assumption::EdgeProbability => &["--edge-p", "--edge-q"],
        Assumption::EdgeRate => &["--edge-failures-per-year", "--edge-failures-per-km-year"],
        Assumption::EdgeRepairHours => &["--edge-repair-time"],
        Assumption::EdgeLifetime => &["--edge-rate", "--edge-scale"],
        Assumption::VertexProbability => &["--vertex-p", "--vertex-q"],
        Assumption::VertexRate => &["--vertex-failures-per-year"],
        Assumption::VertexRepairHours => &["--vertex-repair-time"],
        Assumption::VertexLifetime => &["--vertex-rate", "--vertex-scale"],
        Assumption::RiskProbability => &["--risk-q"],
        Assumption::SwitchingHours => &["--switching-time"],
        Assumption::CandidateProbability => &["--new-edge-p", "--edge-p"],
        _ => &[],
    }
}

pub(crate) fn remark_text(remark: &Remark) -> Message {
    say![remark.to_string()].settled_by(match remark {
        Remark::Filled { assumption, .. } | Remark::Unused(assumption) => flags(*assumption),
        Remark::ZeroLengths { .. } => &["--edge-failures-per-year"],
        Remark::UnrepairedVertices { .. } => flags(Assumption::VertexRepairHours),
        Remark::RisksLeftOut { .. } => &["--risk-table", "--risk-q"],
        Remark::NoRisks => flags(Assumption::RiskProbability),
        Remark::NoDevices => &["--device-table"],
        Remark::EndlessTanks => &["--source"],
        _ => &[],
    })
}

pub(crate) fn show_remarks(session: &Session<'_>, remarks: impl IntoIterator<Item = Remark>) {
    for remark in remarks {
        session.notify(remark.is_warning(), &remark_text(&remark));
    }
}

/// Adds the place in the network's file, or in that of any `offers`, and the flags that would help.
pub(crate) fn locate(error: &AssumptionError, loaded: &Loaded, offers: Option<&Loaded>) -> Failure {
    let text = error.to_string();
    let (place, flags): (_, &[&str]) = match *error {
        AssumptionError::Lacking { cause: Cause::Risk(risk), .. } => {
            let name = loaded.network()[risk].name();
            let place = [loaded].into_iter().chain(offers).find_map(|file| {
                let network = file.network();
                Some(file.location(network[network.risk_named(name)?].members().next()?))
            });
            (place, &["--risk-table", "--risk-q"])
        }
        AssumptionError::Lacking { cause: Cause::Component(part), is_candidate, lack, .. } => {
            let flags: &[&str] = match (part, lack, is_candidate) {
                (Component::Vertex(_), ..) => flags(Assumption::VertexRepairHours),
                (_, Lack::RepairTime, true) => &["--edge-repair-time", "--new-edge-p"],
                (_, Lack::Probability, true) => &["--new-edge-p"],
                (.., true) => &["a `length (km)` column,", "--edge-length", "--new-edge-p"],
                (_, Lack::RepairTime, _) => {
                    &["--edge-repair-time", "or, in place of rates,", "--edge-p"]
                }
                (_, Lack::Probability, _) => &[
                    "--edge-p",
                    "--edge-q",
                    "--edge-failures-per-year",
                    "--edge-failures-per-km-year",
                    "with",
                    "--edge-repair-time",
                ],
                _ => &["--length-column", "--edge-length"],
            };
            (Some(offers.filter(|_| is_candidate).unwrap_or(loaded).location(part)), flags)
        }
        AssumptionError::UnknownEnd { vertex, .. } => (offers.map(|own| own.location(vertex)), &[]),
        AssumptionError::NoVertexRate => {
            (None, &["--vertex-failures-per-year", "with", "--vertex-repair-time"])
        }
        _ => (None, &[]),
    };
    let place = place.map(|own| Message::at(&own, true)).unwrap_or_default();
    Failure::input(say![place, text].settled_by(flags))
}
