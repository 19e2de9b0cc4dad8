//! Giving probabilities to shared risks, and saying which are left without.

use netrel::{
    Probability,
    io::{Loaded, Note},
};

use super::note_filled;
use crate::{
    failure::{Failure, Result},
    input::show_notes,
    output::{self, count},
};

/// The most risks that get a warning of their own, as a table may serve a far larger network.
const LISTED_RISKS: usize = 3;

/// Gives the probability of --risk-q to the risks that have none, those of any `offers` included.
pub(super) fn fill(
    loaded: &mut Loaded,
    offers: Option<&Loaded>,
    probability: Option<Probability>,
) -> Result {
    warn_of_unused(loaded, offers);
    let network = loaded.network_mut();
    for (_, risk) in offers.iter().flat_map(|offers| offers.network().risks()) {
        network.ensure_risk(risk.name())?;
    }
    match probability {
        Some(_) if network.risks().len() == 0 => {
            output::note("the file names no risk in an `srlg` column, so --risk-q changes nothing");
        }
        Some(probability) => {
            let filled = network.fill_risk_probabilities(probability);
            note_filled(filled, network.risks().len(), "risks", "--risk-q");
        }
        None if network.risks().all(|(_, risk)| risk.probability().is_none()) => {
            let mut notes = [&*loaded].into_iter().chain(offers).flat_map(Loaded::notes);
            show_notes(notes.find(|note| matches!(note, Note::RisksLeftOut { .. })));
        }
        None => {}
    }
    Ok(())
}

fn warn_of_unused(loaded: &Loaded, offers: Option<&Loaded>) {
    let is_offered =
        |name| offers.is_some_and(|offers| offers.network().risk_named(name).is_some());
    let notes = loaded.notes().iter();
    let mut unused =
        notes.filter(|note| matches!(note, Note::UnusedRisk { name, .. } if !is_offered(name)));
    show_notes(unused.by_ref().take(LISTED_RISKS));
    if let others @ 1.. = unused.count() {
        let others = count(others, "more risk", "more risks");
        output::warning(format!("the table has {others} that nothing names"));
    }
}

/// Insists that all risks have a probability, or none.
pub(super) fn require(loaded: &Loaded, offers: Option<&Loaded>) -> Result {
    let mut risks = loaded.network().risks().map(|(_, risk)| risk);
    let counts = risks.clone().any(|risk| risk.probability().is_some());
    let Some(risk) = risks.find(|risk| counts && risk.probability().is_none()) else {
        return Ok(());
    };
    let place = [loaded].into_iter().chain(offers).find_map(|file| {
        let network = file.network();
        let member = network[network.risk_named(risk.name())?].members().next()?;
        Some(format!("{}: ", file.location(member)))
    });
    Err(Failure::input(format!(
        "{}the risk `{}` has no probability, though others have: give it one in the \
         --risk-table, or give --risk-q for all such risks",
        place.unwrap_or_default(),
        risk.name(),
    )))
}
