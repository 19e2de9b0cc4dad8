//! Times all-terminal reliability at p = 0.9 on each file, without reading it or starting a process.
//!
//! Prints one JSON line for each, with the edges so that another solver can be given the same.
#![expect(clippy::print_stdout, reason = "the figures are this program's output")]

use std::{error::Error, time::Instant};

use netrel::{
    Interval, Options,
    io::{ReadOptions, read_path},
    reliability,
};
use serde_json::json;

const RUNS: usize = 21;

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::new().exact(true);
    for file in std::env::args().skip(1) {
        let mut network = read_path(&file, &ReadOptions::new())?.into_network();
        network.fill_edge_probabilities("0.9".parse()?);
        let terminals = network.all_vertices();
        let (mut seconds, mut answer) = (Vec::new(), Interval::from(0.0));
        for _ in 0..RUNS {
            let start = Instant::now();
            answer = reliability(&network, &terminals, &options)?.reliability_bounds();
            seconds.push(start.elapsed().as_secs_f64());
        }
        seconds.sort_by(f64::total_cmp);
        let edges: Vec<_> = network
            .edges()
            .map(|(_, edge)| [edge.source().index(), edge.target().index()])
            .collect();
        let row = json!({
            "file": file,
            "seconds": seconds[RUNS / 2],
            "reliability": answer.low(),
            "vertices": network.vertex_count(),
            "edges": edges,
        });
        println!("{row}");
    }
    Ok(())
}
