//! The ordering harness.

use std::collections::HashSet;

use netrel_analysis::{AnalysisError, Construction, Options, Roots, Run, Study, Subject};
use netrel_bdd::{Limit, Limits};
use netrel_graph::{EdgeId, Network, VertexId, generate};
use netrel_ordering::{Heuristic, Order, OrderRequest};
use proptest::prelude::*;

use crate::support::{Case, Up, cases, seeded};

fn runs(study: &Study<'_>, options: &Options) -> Vec<Run> {
    study.runs(options).unwrap().map(Result::unwrap).collect()
}

/// A reduced diagram has a node for each distinct subfunction that depends on its first variable.
fn nodes_by_truth_table(network: &Network, terminals: &[VertexId], order: &[EdgeId]) -> usize {
    let table: Vec<_> = (0..1u64 << order.len())
        .map(|row| {
            let bits = order.iter().rev().enumerate();
            let edges = bits.map(|(bit, edge)| (row >> bit & 1) << edge.index()).sum();
            Up { edges, vertices: u64::MAX }.connects(network, terminals)
        })
        .collect();
    let on_level = |half: usize| {
        table
            .chunks(2 * half)
            .filter(|rows| rows[..half] != rows[half..])
            .collect::<HashSet<_>>()
            .len()
    };
    (0..order.len()).map(|level| on_level(1 << level)).sum()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn sizes_match_the_truth_table(Case { network, terminals } in cases(true)) {
        let study = Study::new()
            .subject(Subject::new("random", &network).terminals(terminals.clone()))
            .simplify(true)
            .simplify(false)
            .construction(Construction::Frontier)
            .construction(Construction::EdgeExpansion);
        let runs = runs(&study, &Options::new());
        prop_assert_eq!(runs.len(), 4 * Order::ALL.len());
        for run in runs {
            let want = nodes_by_truth_table(&network, &terminals, run.edge_order());
            prop_assert_eq!(run.bdd_nodes(), Some(want), "{:?}", run);
        }
    }
}

#[test]
fn shards_hold_every_run_once() {
    let grid = generate::grid(3, 3).unwrap();
    let study = Study::new()
        .subject(Subject::new("grid", &grid).random_terminals(3, 2, 9).roots(Roots::Terminals));
    let key = |run: &Run| (run.index(), run.terminals().to_vec(), run.root(), run.bdd_nodes());
    let whole: Vec<_> = runs(&study, &Options::new()).iter().map(key).collect();
    let shards = (1..=5).flat_map(|number| runs(&study.clone().shard(number, 5), &Options::new()));
    let mut joined: Vec<_> = shards.map(|run| key(&run)).collect();
    joined.sort();
    assert_eq!((whole.len(), &whole), (48, &joined));
    assert!(study.shard(0, 5).runs(&Options::new()).is_err());
}

#[test]
fn a_run_over_budget_is_a_row_and_the_rest_go_on() {
    let strip = generate::grid(3, 20).unwrap();
    let subject = Subject::new("strip", &strip).terminals(strip.all_vertices());
    let study = Study::new().subject(subject).order(Order::Given).order(Order::Auto);
    let runs = runs(&study, &Options::new().limits(Limits::new().memory(1 << 18)));
    assert_eq!(runs[0].stopped().unwrap().limit(), Limit::Memory(1 << 18));
    assert_eq!((runs[0].bdd_nodes(), runs[0].profile().unwrap().max()), (None, 20));
    assert!(runs[1].stopped().is_none() && runs[1].bdd_nodes().is_some());
}

#[test]
fn a_heuristic_that_loses_an_edge_is_refused() {
    struct Forgetful;
    impl Heuristic for Forgetful {
        fn name(&self) -> &'static str {
            "forgetful"
        }
        fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
            Order::Given.order(request).split_off(1)
        }
    }
    let ring = generate::ring(4).unwrap();
    let study = Study::new()
        .subject(Subject::new("ring", &ring).terminals(ring.all_vertices()))
        .heuristic(Forgetful);
    let first = study.runs(&Options::new()).unwrap().next().unwrap();
    assert!(matches!(first, Err(AnalysisError::Order(_))));
}

#[test]
fn auto_is_no_worse_than_the_traversals_on_dense_and_on_tiny_networks() {
    let ring_with_spurs =
        [("a", "b"), ("b", "x"), ("b", "c"), ("c", "y"), ("c", "d"), ("d", "z"), ("d", "a")];
    for network in [generate::complete(9).unwrap(), Network::from_edges(ring_with_spurs).unwrap()] {
        let study = Study::new()
            .subject(Subject::new("network", &network).terminals(network.all_vertices()));
        let runs = runs(&study, &Options::new());
        assert_eq!(runs[0].order_name(), "auto");
        assert!(runs.iter().all(|run| runs[0].bdd_nodes() <= run.bdd_nodes()));
    }
}
