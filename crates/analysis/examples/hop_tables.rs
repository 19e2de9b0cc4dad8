//! Tables 1 and 2 of Herrmann, Soh, Rai and West, "On Augmented OBDD and Performability for
//! Sensor Networks", with the published time beside ours.
//!
//! `cargo run --release --example hop_tables` prints both; `-- 10` solves the 10x10 grid instead.
#![expect(clippy::print_stdout, reason = "an example shows its results")]

use std::{error::Error, time::Instant};

use netrel_analysis::{HopQuery, Options, hops};
use netrel_graph::{Probability, VertexId, generate};

/// Rows, columns and the published seconds. The paper's 6x6 row is the second row of Table 2.
const TABLE_1: [(usize, usize, f64); 6] = [
    (18, 2, 0.003),
    (50, 2, 0.030),
    (100, 2, 0.227),
    (12, 3, 0.015),
    (33, 3, 0.915),
    (9, 4, 0.176),
];

/// `k`, the sources on the 6x6 grid numbered along the rows, and the published seconds.
const TABLE_2: [(usize, &[usize], f64); 6] = [
    (1, &[35], 9.4),
    (1, &[34, 35], 9.3),
    (2, &[34, 35], 9.4),
    (1, &[32, 34, 35], 9.4),
    (2, &[32, 34, 35], 9.5),
    (3, &[32, 34, 35], 9.5),
];

fn main() -> Result<(), Box<dyn Error>> {
    let side = std::env::args().nth(1).map(|side| {
        let parsed = side.parse().ok().filter(|side| (1..=1000usize).contains(side));
        parsed.ok_or(format!("the grid size cannot be `{side}`: give a number from 1 to 1000"))
    });
    let side = side.transpose()?;
    println!("grid    k  sources       reliability  mean hops     states   seconds  published");
    if let Some(side) = side {
        return print_row(side, side, 1, &[side * side - 1], None);
    }
    println!("Table 1");
    for (rows, columns, seconds) in TABLE_1 {
        print_row(rows, columns, 1, &[rows * columns - 1], Some(seconds))?;
    }
    println!("Table 2");
    for (k, sources, seconds) in TABLE_2 {
        print_row(6, 6, k, sources, Some(seconds))?;
    }
    Ok(())
}

/// Solves a grid whose edges, sources and target, vertex 0, are perfect, with 0.9 for the rest.
fn print_row(
    rows: usize,
    columns: usize,
    k: usize,
    sources: &[usize],
    published: Option<f64>,
) -> Result<(), Box<dyn Error>> {
    let mut grid = generate::grid(rows, columns)?;
    for &terminal in sources.iter().chain(&[0]) {
        grid.set_probability(VertexId::new(terminal), Probability::ONE)?;
    }
    grid.fill_vertex_probabilities(Probability::from_p(0.9)?);
    grid.fill_edge_probabilities(Probability::ONE);
    let query = HopQuery::k_of(k, sources.iter().copied().map(VertexId::new), VertexId::new(0));
    let start = Instant::now();
    let answer = hops(&grid, &query, &Options::new())?;
    println!(
        "{:<7} {k}  {:<13} {:>11.6} {:>10.6} {:>10} {:>9.4} {:>10}",
        format!("{columns}x{rows}"),
        format!("{sources:?}"),
        answer.value().p(),
        answer.mean().ok_or("no source reaches the target")?,
        answer.states(),
        start.elapsed().as_secs_f64(),
        published.map_or(String::new(), |seconds| format!("{seconds:.3}")),
    );
    Ok(())
}
