//! The gap between the bounds against time, beside crude Monte Carlo given the same time and cores.
//!
//! Usage: `bounds-against-sampling [FILE]...`. Each file is asked all-terminal at p = 0.999;
//! a 30x30 grid is asked corner to corner at p = 0.99 and at p = 0.9.
#![expect(clippy::print_stdout, reason = "the figures are this program's output")]

use std::{
    error::Error,
    path::Path,
    time::{Duration, Instant},
};

use netrel::{
    Limits, Network, Options, Probability, VertexId, generate,
    io::{ReadOptions, read_path},
    reliability,
};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

const TIMES: [Duration; 3] =
    [Duration::from_millis(100), Duration::from_secs(1), Duration::from_secs(10)];

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Network | Time | Unreliability | Bounds | Estimate, 95% | Monte Carlo, 95% |");
    println!("|---|---|---|---|---|---|");
    for file in std::env::args().skip(1) {
        let network = read_path(&file, &ReadOptions::new())?.into_network();
        let name = Path::new(&file).file_stem().unwrap_or_default().to_string_lossy();
        compare(&name, &network, &network.all_vertices(), "0.999".parse()?)?;
    }
    for p in ["0.99", "0.9"] {
        compare("30x30 grid", &generate::grid(30, 30)?, &[0, 899].map(VertexId::new), p.parse()?)?;
    }
    Ok(())
}

/// Prints each method's interval width as a fraction of the unreliability.
fn compare(
    name: &str,
    network: &Network,
    terminals: &[VertexId],
    edge: Probability,
) -> Result<(), Box<dyn Error>> {
    let mut network = network.clone();
    network.fill_edge_probabilities(edge);
    for limit in TIMES {
        let start = Instant::now();
        let answer = reliability(
            &network,
            terminals,
            &Options::new().tolerance(1e-12).limits(Limits::new().time(limit)),
        )?;
        let (time, bounds) = (start.elapsed(), answer.unreliability_bounds());
        let (trials, failures) = monte_carlo(&network, terminals, edge, time);
        let share = failures / trials;
        let sampled = 2.0 * 1.96 * (share * (1.0 - share) / trials).sqrt() / share;
        let width =
            |width: Option<f64>| width.map_or("none".to_owned(), |width| format!("{width:.0e}"));
        println!(
            "| {name}, p = {edge} | {:.2} s | {bounds} | {} | {} | {} |",
            time.as_secs_f64(),
            width(Some(bounds.relative_width())),
            width(
                answer
                    .estimate()
                    .map(|estimate| estimate.unreliability_interval().relative_width())
            ),
            width((failures > 0.0).then_some(sampled)),
        );
        if answer.stopped().is_none() {
            break;
        }
    }
    Ok(())
}

/// The trials made and those that failed.
fn monte_carlo(
    network: &Network,
    terminals: &[VertexId],
    edge: Probability,
    time: Duration,
) -> (f64, f64) {
    let (graph, start) = (network.graph(), Instant::now());
    let failing_below = (edge.q() * u64::MAX as f64) as u64;
    let counts = rayon::broadcast(|thread| {
        let mut random = Pcg64Mcg::seed_from_u64(thread.index() as u64);
        let (mut trials, mut failures) = (0.0, 0.0);
        while start.elapsed() < time {
            // A search asks about each edge at most once, so it can draw as it goes.
            let reached = graph.flags(
                &graph.breadth_first(&terminals[..1], |_, _| random.next_u64() >= failing_below),
            );
            trials += 1.0;
            failures += f64::from(!terminals.iter().all(|terminal| reached[terminal.index()]));
        }
        (trials, failures)
    });
    counts.into_iter().fold((0.0, 0.0), |all, one| (all.0 + one.0, all.1 + one.1))
}
