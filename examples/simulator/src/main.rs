//! A small simulator on a compiled [`Model`].
//!
//! Each day, every working link may break. One crew then repairs the broken link whose return does
//! the most for the chance that every pump station is fed through the next day.
//!
//! Run it with `cargo run -p simulator`, and its property tests with `cargo test -p simulator`.
#![expect(clippy::print_stdout, reason = "an example shows its results")]

use netrel::{
    AnalysisError, Component, Connection, EdgeId, Model, Network, Options, Probability, Scenario,
    Workspace, generate,
};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

struct Simulator {
    model: Model,
    workspace: Workspace,
    /// Each link's chance of lasting a day.
    sound: Vec<Probability>,
    broken: Vec<bool>,
    /// The chances for the next day, given what is broken.
    forecast: Scenario,
    random: Pcg64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Day {
    /// Whether the terminals were still connected after the day's failures.
    connected: bool,
    /// The chance of getting through the next day, before the repair and after it.
    outlook: [Probability; 2],
    repaired: Option<EdgeId>,
}

impl Simulator {
    fn new(network: &Network, connection: &Connection, seed: u64) -> Result<Self, AnalysisError> {
        let mut forecast = Scenario::of(network)?;
        Ok(Self {
            model: Model::of_connection(network, connection, &Options::new())?,
            workspace: Workspace::new(),
            sound: forecast.edges_mut().to_vec(),
            broken: vec![false; network.edge_count()],
            forecast,
            random: Pcg64::seed_from_u64(seed),
        })
    }

    fn day(&mut self) -> Result<Day, AnalysisError> {
        for (index, sound) in self.sound.iter().enumerate() {
            if f64::from(self.random.next_u32()) < sound.q() * 2f64.powi(32) {
                self.broken[index] = true;
                self.forecast.set_down(EdgeId::new(index))?;
            }
        }
        let connected = self.model.works(|component| match component {
            Component::Edge(edge) => !self.broken[edge.index()],
            Component::Vertex(_) => true,
        });

        // Reliability is linear in each probability, so the gradient prices every repair exactly.
        let gradient = self.model.gradient(&self.forecast, &mut self.workspace)?;
        let gain = |index: usize| gradient.edges()[index] * self.sound[index].p();
        let broken = (0..self.broken.len()).filter(|&index| self.broken[index]);
        let repaired = broken.max_by(|&a, &b| gain(a).total_cmp(&gain(b))).map(EdgeId::new);
        let before = gradient.value();
        if let Some(edge) = repaired {
            self.broken[edge.index()] = false;
            self.forecast.set(edge, self.sound[edge.index()])?;
        }
        let after = self.model.evaluate(&self.forecast, &mut self.workspace)?;
        Ok(Day { connected, outlook: [before, after], repaired })
    }
}

fn main() -> Result<(), AnalysisError> {
    const DAYS: u32 = 10_000;
    let mut grid = generate::grid(5, 5)?;
    grid.fill_edge_probabilities(Probability::from_q(0.02)?);
    let fed = Connection::from_sources(grid.find_all(["0", "24"])?, grid.all_vertices());
    let mut simulator = Simulator::new(&grid, &fed, 1)?;
    let (mut outages, mut foreseen, mut repairs) = (0, 0.0, 0);
    for _ in 0..DAYS {
        let day = simulator.day()?;
        outages += u32::from(!day.connected);
        foreseen += day.outlook[1].q();
        repairs += u32::from(day.repaired.is_some());
    }
    println!("{DAYS} days: {repairs} repairs, {outages} outages, {foreseen:.1} foreseen");
    Ok(())
}

#[cfg(test)]
mod tests {
    use netrel::strategy::{self, Case};
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn cases() -> impl Strategy<Value = Case> {
        strategy::cases(6, 12).directions().risks().devices()
    }

    fn fed(case: &Case) -> Connection {
        Connection::from_sources(case.sources.clone(), case.terminals.clone())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn no_other_repair_is_better(case in cases(), seed: u64) {
            let mut simulator = Simulator::new(&case.network, &fed(&case), seed)?;
            for _ in 0..5 {
                let day = simulator.day()?;
                prop_assert!(day.outlook[1].p() >= day.outlook[0].p() * (1.0 - 1e-12));
                let Some(repaired) = day.repaired else { continue };
                for other in (0..case.network.edge_count()).filter(|&index| simulator.broken[index]) {
                    let mut instead = simulator.forecast.clone();
                    instead.set_down(repaired)?;
                    instead.set(EdgeId::new(other), simulator.sound[other])?;
                    let outlook = simulator.model.evaluate(&instead, &mut simulator.workspace)?;
                    prop_assert!(outlook.p() <= day.outlook[1].p() * (1.0 + 1e-9));
                }
            }
        }

        #[test]
        fn the_outlook_is_that_of_the_damaged_network(mut case in cases(), seed: u64) {
            let mut simulator = Simulator::new(&case.network, &fed(&case), seed)?;
            simulator.day()?;
            let outlook = simulator.day()?.outlook[1];
            for index in (0..case.network.edge_count()).filter(|&index| simulator.broken[index]) {
                case.network.set_probability(EdgeId::new(index), Probability::ZERO)?;
            }
            let fresh = fed(&case).reliability(&case.network, &Options::new())?.exact().unwrap();
            prop_assert!((outlook.q() - fresh.q()).abs() <= 1e-9 * fresh.q());
        }

        #[test]
        fn more_terminals_are_never_safer(scenario in strategy::scenarios(&generate::ring(5).unwrap())) {
            let ring = generate::ring(5)?;
            let outlook = |count: usize| {
                let model = Model::new(&ring, &ring.all_vertices()[..count], &Options::new())?;
                model.evaluate(&scenario, &mut Workspace::new())
            };
            prop_assert!(outlook(5)?.p() <= outlook(2)?.p() * (1.0 + 1e-12));
        }
    }
}
