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

/// The masses of a customer who is drawn by demand. At least as much is undecided as for one who is
/// drawn at random, so that those with no demand count too.
pub(super) fn mean(outages: &[Outage], input: &Input, rounding: f64) -> Masses {
    let (total, mut odds, mut undecided) = (input.demand(), Odds { p: 0.0, q: 0.0 }, [0.0; 2]);
    for (Outage { masses, .. }, customer) in outages.iter().zip(&input.customers) {
        let share = customer.demand / total;
        odds.p += share * masses.odds.p;
        odds.q += share * masses.odds.q;
        undecided[0] += share * masses.undecided;
        undecided[1] += masses.undecided / outages.len() as f64;
    }
    Masses { odds, undecided: f64::max(undecided[0], undecided[1]), rounding }
}
