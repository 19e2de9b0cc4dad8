//! The cost of a model's evaluations for each node, and of importance beside one compilation.
//!
//! Run it with `cargo run --release -p netrel-analysis --example model_speed`.
#![expect(clippy::print_stdout, reason = "an example shows its results")]

use std::{hint::black_box, time::Instant};

use netrel_analysis::{
    AnalysisError, Method, Model, Options, Scenario, Workspace, importance, reliability,
};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

const BATCH: usize = 64;

/// The shortest time of several runs, in seconds: other work on the machine only adds to it.
fn fastest<T>(mut work: impl FnMut() -> Result<T, AnalysisError>) -> Result<f64, AnalysisError> {
    let (began, mut runs, mut least) = (Instant::now(), 0, f64::INFINITY);
    while runs < 3 || began.elapsed().as_secs_f64() < 0.2 {
        let start = Instant::now();
        black_box(work()?);
        (runs, least) = (runs + 1, least.min(start.elapsed().as_secs_f64()));
    }
    Ok(least)
}

/// Nanoseconds for each node and scenario.
fn evaluations(network: &Network, terminals: &[VertexId]) -> Result<String, AnalysisError> {
    let model = Model::new(network, terminals, &Options::new())?;
    let scenarios = vec![Scenario::of(network)?; BATCH];
    let (mut workspace, mut results) = (Workspace::new(), Vec::new());
    let mut tracker = model.track(scenarios[0].clone())?;
    let mut random = Pcg64::seed_from_u64(0);
    let mut changes = |commit: bool| {
        (0..BATCH).try_for_each(|_| {
            let edge = EdgeId::new(random.next_u32() as usize % network.edge_count());
            let chance = Probability::from_p(f64::from(random.next_u32()) / f64::from(u32::MAX))?;
            if commit { tracker.set(edge, chance) } else { tracker.what_if(edge, chance) }.map(drop)
        })
    };
    let seconds = [
        fastest(|| model.evaluate(&scenarios[0], &mut workspace))?,
        fastest(|| model.evaluate_batch(&scenarios, &mut workspace, &mut results))? / BATCH as f64,
        fastest(|| model.evaluate_parallel(&scenarios))? / BATCH as f64,
        fastest(|| Ok(model.gradient(&scenarios[0], &mut workspace)?.value()))?,
        fastest(|| changes(true))? / BATCH as f64,
        fastest(|| changes(false))? / BATCH as f64,
    ];
    let cells = seconds.map(|seconds| format!("{:.2}", seconds * 1e9 / model.node_count() as f64));
    Ok(format!("{} | {}", model.node_count(), cells.join(" | ")))
}

/// The time of importance, and its ratio to compiling the diagram and evaluating it once.
fn importance_cost(network: &Network, terminals: &[VertexId]) -> Result<String, AnalysisError> {
    let options = Options::new().method(Method::Bdd);
    let seconds = fastest(|| importance(network, terminals, &options))?;
    let once = fastest(|| reliability(network, terminals, &options))?;
    Ok(format!("{:.1} | {:.2}", seconds * 1e3, seconds / once))
}

fn main() -> Result<(), AnalysisError> {
    println!(
        "| Grid | Terminals | q | Nodes | One (ns) | Batch (ns) | Threads (ns) | Gradient (ns) \
         | Change (ns) | What if (ns) | Importance (ms) | Over one compilation |"
    );
    println!("|{}", "---|".repeat(12));
    for (side, q) in [(6, 0.1), (8, 0.1), (8, 1e-9), (10, 0.1)] {
        let mut grid = generate::grid(side, side)?;
        grid.fill_edge_probabilities(Probability::from_q(q)?);
        let corners = vec![VertexId::new(0), VertexId::new(side * side - 1)];
        for (name, terminals) in [("all", grid.all_vertices()), ("corners", corners)] {
            let (speeds, cost) =
                (evaluations(&grid, &terminals)?, importance_cost(&grid, &terminals)?);
            println!("| {side}x{side} | {name} | {q:e} | {speeds} | {cost} |");
        }
    }
    Ok(())
}
