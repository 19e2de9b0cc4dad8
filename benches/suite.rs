//! The criterion suite: each stage on generated networks. Run it with `cargo bench -p netrel-benches`.
#![expect(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

use criterion::{BenchmarkId, Criterion, Throughput};
use netrel::{
    Method, Network, Options, Order, Probability, VertexId, generate,
    io::{self, Format, ReadOptions},
    ordering::{Heuristic, OrderRequest},
    reliability,
};

fn with_edges(network: Result<Network, netrel::NetworkError>, p: f64) -> Network {
    let mut network = network.unwrap();
    network.fill_edge_probabilities(Probability::from_p(p).unwrap());
    network
}

fn ends(network: &Network) -> Vec<VertexId> {
    vec![VertexId::new(0), VertexId::new(network.vertex_count() - 1)]
}

fn sweeps(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("reliability");
    let (small, large) =
        (with_edges(generate::grid(9, 9), 0.9), with_edges(generate::grid(20, 20), 0.99));
    let mut failing = small.clone();
    failing.fill_vertex_probabilities(Probability::from_p(0.99).unwrap());
    let exact = Options::new().exact(true);
    for (name, network, terminals, options) in [
        ("all-terminal 9x9", &small, small.all_vertices(), exact.clone()),
        ("corners 9x9", &small, ends(&small), exact.clone()),
        ("corners 9x9, failing vertices", &failing, ends(&failing), exact.clone()),
        ("compiled 9x9", &small, small.all_vertices(), exact.method(Method::Bdd)),
        ("bounds 20x20", &large, ends(&large), Options::new().tolerance(1e-3)),
    ] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| reliability(network, &terminals, &options).unwrap());
        });
    }
}

fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("growth");
    for length in [1_000, 10_000] {
        group.throughput(Throughput::Elements(length as u64));
        for (name, network) in [
            ("ring", generate::ring(length)),
            ("ladder", generate::grid(length, 2)),
            ("strip", generate::grid(length, 6)),
        ] {
            let network = with_edges(network, 0.99);
            group.bench_function(BenchmarkId::new(name, length), |bencher| {
                bencher.iter(|| reliability(&network, &ends(&network), &Options::new()).unwrap());
            });
        }
    }
}

fn orderings(criterion: &mut Criterion) {
    let network = generate::random_geometric(150, 0.1, 1).unwrap();
    let (graph, terminals) = (network.graph(), network.all_vertices());
    let request = OrderRequest::new(&graph, &terminals).unwrap();
    let mut group = criterion.benchmark_group("ordering");
    for order in [Order::Auto, Order::DdDfs, Order::IdBfs] {
        group.bench_function(order.name(), |bencher| bencher.iter(|| order.order(&request)));
    }
}

fn readers(criterion: &mut Criterion) {
    let network = with_edges(generate::grid(100, 100), 0.99);
    let mut group = criterion.benchmark_group("reading");
    for format in [Format::Gml, Format::GraphMl, Format::Json] {
        let mut bytes = Vec::new();
        io::write(&network, format, &mut bytes).unwrap();
        group.throughput(Throughput::Bytes(bytes.len() as u64));
        group.bench_function(format.to_string(), |bencher| {
            bencher.iter(|| io::read_bytes(&bytes, &ReadOptions::new()).unwrap());
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for group in [sweeps, growth, orderings, readers] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
