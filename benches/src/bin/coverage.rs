//! How often the estimate's 95% interval holds the exact value, on easy and on hard networks.
#![expect(clippy::print_stdout, reason = "the figures are this program's output")]

use std::error::Error;

use netrel::{Network, Options, Probability, VertexId, generate, reliability};

const SEEDS: u64 = 20;
const CAPS: [usize; 2] = [64, 512];
const FAILURES: [f64; 7] = [1e-4, 0.01, 0.1, 0.3, 0.5, 0.7, 0.95];

fn main() -> Result<(), Box<dyn Error>> {
    let (grid, clique) = (generate::grid(10, 10)?, generate::complete(11)?);
    let questions = [
        ("10x10 grid, all", &grid, grid.all_vertices()),
        ("10x10 grid, corners", &grid, [0, 99].map(VertexId::new).to_vec()),
        ("10x10 grid, three close", &grid, [33, 45, 54].map(VertexId::new).to_vec()),
        ("11-clique, all", &clique, clique.all_vertices()),
        ("11-clique, two", &clique, [0, 1].map(VertexId::new).to_vec()),
    ];
    println!("| Question | q | Intervals | Holding the truth | Withheld |\n|---|---|---|---|---|");
    let mut totals = [0; 3];
    for (name, network, terminals) in questions {
        for q in FAILURES {
            let counts = count(network.clone(), &terminals, q)?;
            println!("| {name} | {q} | {} | {} | {} |", counts[0], counts[1], counts[2]);
            totals = std::array::from_fn(|column| totals[column] + counts[column]);
        }
    }
    println!("| All | | {} | {} | {} |", totals[0], totals[1], totals[2]);
    Ok(())
}

/// The intervals given, those of them that hold the truth, and those withheld.
fn count(
    mut network: Network,
    terminals: &[VertexId],
    q: f64,
) -> Result<[usize; 3], Box<dyn Error>> {
    network.fill_edge_probabilities(Probability::from_q(q)?);
    let truth = reliability(&network, terminals, &Options::new().exact(true))?
        .exact()
        .ok_or("not exact")?;
    let mut counts = [0; 3];
    for (cap, seed) in CAPS.into_iter().flat_map(|cap| (0..SEEDS).map(move |seed| (cap, seed))) {
        let answer = reliability(&network, terminals, &Options::new().max_states(cap).seed(seed))?;
        counts[2] += usize::from(answer.is_estimate_withheld());
        let Some(estimate) = answer.estimate() else { continue };
        let (interval, value) = if truth.q() <= 0.5 {
            (estimate.unreliability_interval(), truth.q())
        } else {
            (estimate.reliability_interval(), truth.p())
        };
        counts[0] += 1;
        counts[1] += usize::from(interval.contains(value));
    }
    Ok(counts)
}
