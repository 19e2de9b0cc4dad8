//! Each customer's chance of supply, from the table outside its tap.

use netrel_bdd::{LimitError, Odds};

use super::{input::Input, leaf::Leaf, mass::Mass, pass::Pass, row::Encoding, table::Table};
use crate::engine::enclosure::Masses;

/// How one customer is supplied.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outage {
    pub(in crate::engine) masses: Masses,
    /// How often in a year it loses supply, if the problem has rates.
    pub(crate) frequency: f64,
}

/// The outage of each customer. `pass` has been up, and its masses have this relative `rounding`.
pub(super) fn outages<E: Encoding, M: Mass>(
    pass: &mut Pass<'_, E, M>,
    input: &Input,
    rounding: f64,
) -> Result<Vec<Outage>, LimitError> {
    let at_taps = pass.down(
        |link| link.demand.is_some(),
        |link, leaf, outside, _| (input.links[link].ends.source(), at_tap(leaf, outside, rounding)),
    )?;
    let masses = Masses { odds: Odds { p: 1.0, q: 0.0 }, undecided: 0.0, rounding };
    let mut by_vertex = vec![Outage { masses, frequency: 0.0 }; input.roles.len()];
    for (vertex, outage) in at_taps {
        by_vertex[vertex.index()] = outage;
    }
    Ok(input.customers.iter().map(|customer| by_vertex[customer.vertex.index()]).collect())
}

fn at_tap<M: Mass>(tap: &Leaf, outside: &Table<M>, rounding: f64) -> Outage {
    let case = outside.cases.first();
    // The vertex is the whole boundary, so there are at most two rows.
    let [failing, working] = [0, tap.boundary.vertices].map(|supplied| {
        let rows = case.map_or(&[][..], |case| outside.rows_of(case));
        let row = rows.iter().find(|row| outside.words(row)[0] == supplied);
        row.map_or_else(M::default, |row| row.mass)
    });
    let odds = Odds { p: working.value(), q: failing.value() };
    // Slopes have both signs, and those of the smaller mass cancel the less.
    let slope = if odds.q <= odds.p { failing.slope() } else { -working.slope() };
    let undecided = case.map_or(1.0, |case| case.undecided);
    Outage {
        masses: Masses { odds, undecided, rounding },
        frequency: if slope > 0.0 { slope } else { 0.0 },
    }
}

/// The masses of a customer who is drawn by demand, with as much undecided as any one has.
pub(super) fn mean(outages: &[Outage], input: &Input, rounding: f64) -> Masses {
    let undecided = outages.iter().map(|outage| outage.masses.undecided).fold(0.0, f64::max);
    let (total, mut odds) = (input.demand(), Odds { p: 0.0, q: 0.0 });
    for (outage, customer) in outages.iter().zip(&input.customers) {
        odds.p += customer.demand / total * outage.masses.odds.p;
        odds.q += customer.demand / total * outage.masses.odds.q;
    }
    Masses { odds, undecided, rounding }
}
