//! Adds an edge ordering of one's own to a study, and compares it with the built-in ones.
#![expect(clippy::print_stdout, reason = "an example shows its results")]

use netrel::{
    EdgeId, Options, Order, Study, Subject, generate,
    ordering::{Heuristic, OrderRequest},
};

/// Takes the edges by the rank of their later end in a breadth-first search, so that each vertex
/// is joined to all earlier ones as soon as it is met.
struct CloseBehind;

impl Heuristic for CloseBehind {
    fn name(&self) -> &'static str {
        "close-behind"
    }

    fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
        let graph = request.graph();
        let mut ranks = vec![usize::MAX; graph.vertex_count()];
        let met = graph.breadth_first(request.root().as_slice(), |_, _| true);
        for (rank, vertex) in met.into_iter().enumerate() {
            ranks[vertex.index()] = rank;
        }
        let mut edges: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
        edges.sort_by_key(|&edge| {
            let [u, v] = graph.ends(edge).both().map(|end| ranks[end.index()]);
            (u.max(v), u.min(v))
        });
        edges
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = generate::random_geometric(30, 0.27, 4)?;
    let study = Study::new()
        .subject(Subject::new("sensors", &network).random_terminals(3, 2, 1))
        .heuristic(CloseBehind)
        .order(Order::Bfs)
        .order(Order::Auto);
    for run in study.runs(&Options::new())? {
        let run = run?;
        let size =
            run.bdd_nodes().map_or("over budget".to_owned(), |nodes| format!("{nodes} nodes"));
        println!("{:13} {size}", run.order_name());
    }
    Ok(())
}
