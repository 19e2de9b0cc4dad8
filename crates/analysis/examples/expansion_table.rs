//! The tables of the two expansion papers.
//!
//! Run it with `cargo run --release -p netrel-analysis --example expansion_table`.
#![expect(clippy::print_stdout, reason = "the tables are this program's output")]

use std::{error::Error, time::Instant};

use netrel_analysis::{Expansion, Options, expand};
use netrel_graph::{Probability, VertexId, generate};
use netrel_ordering::Order;

fn main() -> Result<(), Box<dyn Error>> {
    edge_expansion_table()?;
    println!();
    node_expansion_table()
}

/// Chen, Mo and Pan: the subnetworks of a 3 x N grid, as each pruning is added to those before.
fn edge_expansion_table() -> Result<(), Box<dyn Error>> {
    let blocks = Expansion::edge();
    let degree_one = blocks.prune_dangling_blocks(false);
    let unreachable = degree_one.prune_degree_one(false);
    let none = unreachable.prune_unreachable(false);
    let options = Options::new().order(Order::Bfs);

    println!("Edge expansion of 3 x N grids, p = 0.9: subnetworks, and the share saved");
    println!(
        " N    reliability  unpruned {:>17} {:>17} {:>17}",
        "unreachable", "+ degree one", "+ blocks"
    );
    for columns in 5..=15usize {
        let mut grid = generate::grid(3, columns)?;
        grid.fill_edge_probabilities(Probability::from_p(0.9)?);
        // For even N, the mirror image of the pair that the paper names. The reliability is the
        // same, and it is this pair that gives the paper's shares.
        let middle = 3 * columns / 2;
        let terminals = [middle - 1, middle + 1].map(VertexId::new);
        let unpruned = expand(&grid, &terminals, none, &options)?;
        print!("{columns:2}  {:.11} {:9}", unpruned.value().p(), unpruned.subnetworks());
        for expansion in [unreachable, degree_one, blocks] {
            let subnetworks = expand(&grid, &terminals, expansion, &options)?.subnetworks();
            let saved = 100.0 * (1.0 - subnetworks as f64 / unpruned.subnetworks() as f64);
            print!(" {subnetworks:9} {saved:6.2}%");
        }
        println!();
    }
    Ok(())
}

/// Guan et al.: grids from corner to corner, with that paper's prunings.
fn node_expansion_table() -> Result<(), Box<dyn Error>> {
    let expansion = Expansion::node().prune_dangling_blocks(false);
    let (failing, perfect) = (Probability::from_p(0.9)?, Probability::ONE);

    println!("Node expansion of grids, corner to corner");
    println!("   grid  edge p  vertex p  reliability  subnetworks  ite calls   nodes  seconds");
    for (rows, columns) in [(2, 100), (3, 10), (5, 5)] {
        for (edge, vertex) in [(failing, perfect), (perfect, failing), (failing, failing)] {
            let mut grid = generate::grid(rows, columns)?;
            grid.fill_edge_probabilities(edge);
            grid.fill_vertex_probabilities(vertex);
            let corners = [0, rows * columns - 1].map(VertexId::new);
            let start = Instant::now();
            let result = expand(&grid, &corners, expansion, &Options::new())?;
            println!(
                "{rows} x {columns:3} {edge:7} {vertex:9} {:12.9} {:12} {:10} {:7} {:8.4}",
                result.value().p(),
                result.subnetworks(),
                result.ite_calls(),
                result.bdd_nodes(),
                start.elapsed().as_secs_f64(),
            );
        }
    }
    Ok(())
}
