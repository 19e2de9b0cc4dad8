//! The experiment of Chiu, Yeh and Chou on selecting terminals, repeated with seeded draws.
//!
//! `cargo run --release --example terminal_selection` draws 100 networks for each setting;
//! `-- 10` draws ten, as the paper did.
#![expect(clippy::print_stdout, reason = "an example shows its results")]

use std::error::Error;

use netrel_analysis::{Options, SelectMethod, Selection, select};
use netrel_graph::{EdgeId, Network, Probability, generate};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each method with the paper's optimum rate and mean relative error.
const METHODS: [(SelectMethod, &str); 3] = [
    (SelectMethod::Ktr, "73.3%, 0.0077"),
    (SelectMethod::Local, ""),
    (SelectMethod::Random, "2.9%, 0.2613"),
];

fn main() -> Result<()> {
    let draws = std::env::args().nth(1).map_or(Ok(100), |draws| {
        let parsed = draws.parse().ok().filter(|&draws| draws > 0);
        parsed.ok_or(format!("the number of draws cannot be `{draws}`: give 1 or more"))
    })?;
    let mut generator = Pcg64::seed_from_u64(0);
    compare_heuristics(draws, &mut generator)?;
    count_evaluations(&mut generator)
}

fn compare_heuristics(draws: u32, generator: &mut Pcg64) -> Result<()> {
    // The paper's figure is lost. This bridge fits its first example.
    let bridge = "1-2 2-3 3-4 4-5 5-6 6-7 1-7 1-8 4-8 6-8 4-6";
    let bridge = Network::from_edges(bridge.split(' ').filter_map(|edge| edge.split_once('-')))?;
    let mut errors = METHODS.map(|_| Vec::new());
    for mut network in [generate::ring(8)?, bridge, generate::hypercube(3)?] {
        for (lowest, k) in [0.0, 0.5, 0.8].into_iter().flat_map(|p| [(p, 2), (p, 3), (p, 4)]) {
            for _ in 0..draws {
                draw(&mut network, lowest, generator)?;
                let options = Options::new().seed(generator.next_u64());
                let best = value(&select(&network, k, SelectMethod::Exhaustive, &options)?)?;
                for ((method, _), errors) in METHODS.into_iter().zip(&mut errors) {
                    errors.push((best - value(&select(&network, k, method, &options)?)?) / best);
                }
            }
        }
    }
    println!("{} cases: ring, bridge and cube of 8 vertices, k = 2, 3, 4", errors[0].len());
    println!("method   optimum  mean relative error  published");
    for ((method, published), errors) in METHODS.into_iter().zip(errors) {
        let cases = errors.len() as f64;
        let rate = 100.0 * errors.iter().filter(|&&error| error < 1e-12).count() as f64 / cases;
        let mean = errors.iter().sum::<f64>() / cases;
        println!("{:<8} {rate:>6.2}% {mean:>20.6}  {published}", format!("{method:?}"));
    }
    Ok(())
}

fn count_evaluations(generator: &mut Pcg64) -> Result<()> {
    println!("\nEvaluations of the exact method for k = 4 on 30 vertices, against 27405 sets");
    println!("network   p from   mean   most  (10 draws)");
    for (name, mut network) in [("ring", generate::ring(30)?), ("5x6 grid", generate::grid(5, 6)?)]
    {
        for lowest in [0.0, 0.5, 0.8] {
            let mut counts = Vec::new();
            for _ in 0..10 {
                draw(&mut network, lowest, generator)?;
                counts
                    .push(select(&network, 4, SelectMethod::Exact, &Options::new())?.evaluations());
            }
            let mean = counts.iter().sum::<u64>() as f64 / counts.len() as f64;
            let most = counts.into_iter().fold(0, u64::max);
            println!("{name:<9} {lowest:>6.1} {mean:>6.0} {most:>6}");
        }
    }
    Ok(())
}

/// Gives each edge a probability between `lowest` and 1.
fn draw(network: &mut Network, lowest: f64, generator: &mut Pcg64) -> Result<()> {
    for edge in (0..network.edge_count()).map(EdgeId::new) {
        let uniform = f64::from(generator.next_u32()) / f64::from(u32::MAX);
        network.set_probability(edge, Probability::from_q((1.0 - lowest) * uniform)?)?;
    }
    Ok(())
}

fn value(selection: &Selection) -> Result<f64> {
    Ok(selection.reliability().exact().ok_or("eight vertices are solved exactly")?.p())
}
