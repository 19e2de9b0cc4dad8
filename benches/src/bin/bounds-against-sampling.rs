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
use netrel_benches::monte_carlo;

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
        let sample = monte_carlo(&network, &terminals[..1], edge, time, |hops| {
            Some(terminals.iter().any(|terminal| hops[terminal.index()].is_none()).into())
        });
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
            width(sample.relative_width),
        );
        if answer.stopped().is_none() {
            break;
        }
    }
    Ok(())
}
