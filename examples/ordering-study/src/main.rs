//! Enters an edge order of one's own in a study, and sums the study up as a paper would.
//!
//! Run it with `cargo run -p ordering-study -- FOLDER`. It writes the performance profiles there,
//! with the last diagram and its order for other programs.
#![expect(clippy::print_stdout, reason = "an example shows its results")]

use std::{error::Error, fs, path::PathBuf};

use netrel::{
    EdgeId, Options, Order, Run, Standings, Study, Subject, generate,
    ordering::{Heuristic, OrderRequest, TreeDecomposition},
};

/// Sweeps the map from west to east, and takes each edge when both its ends have been passed.
struct Eastwards;

impl Heuristic for Eastwards {
    fn name(&self) -> &'static str {
        "eastwards"
    }

    fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
        let graph = request.graph();
        let east = |vertex| {
            request
                .vertex(vertex)
                .and_then(netrel::Vertex::position)
                .map_or(0.0, netrel::Position::x)
        };
        let passed = |edge| graph.ends(edge).both().map(east).into_iter().fold(f64::MIN, f64::max);
        let mut edges: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
        edges.sort_by(|&a, &b| passed(a).total_cmp(&passed(b)));
        edges
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("give a folder to write to")?);
    let fields = (0..6).map(|seed| generate::random_geometric(24, 0.3, seed));
    let fields = fields.collect::<Result<Vec<_>, _>>()?;
    let mut study = Study::new().order(Order::Bfs).order(Order::Auto).heuristic(Eastwards);
    for (seed, field) in fields.iter().enumerate() {
        study =
            study.subject(Subject::new(&format!("field {seed}"), field).random_terminals(3, 2, 1));
    }
    let options = Options::new();
    let runs = study.runs(&options)?.collect::<Result<Vec<_>, _>>()?;

    let standings: Standings = runs.iter().map(Run::score).collect();
    for own in standings.contenders() {
        let (solved, ratio) = (own.solved(), own.mean_ratio().unwrap_or(f64::NAN));
        println!(
            "{:10} solved {solved} of {}, at {ratio:.2} times the best",
            own.name(),
            standings.cases()
        );
    }

    let last = runs.last().ok_or("the study has no run")?;
    let field = &fields[last.subject_index()];
    let path = TreeDecomposition::of_order(&field.graph(), &last.whole_order(field))?;
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("profiles.svg"), netrel::performance_profile(&standings))?;
    fs::write(folder.join("last.dddmp"), last.diagram(field, &options)?.dddmp().to_string())?;
    fs::write(folder.join("last.td"), path.to_string())?;
    Ok(())
}
