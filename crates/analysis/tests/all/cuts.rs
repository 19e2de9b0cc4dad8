//! Minimal cuts and paths against truth tables and closed forms.

use std::time::Duration;

use netrel_analysis::{
    AnalysisError, MinimalSet, Options, likeliest_cuts, minimal_cuts, minimal_paths,
};
use netrel_bdd::{Limit, Limits};
use netrel_graph::{Component, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    importance::{components, toggled},
    support::{Case, Up, assert_close, cases, dense_cases, seeded, with_edges},
};

fn chance(network: &Network, component: Component) -> Probability {
    match component {
        Component::Edge(edge) => network[edge].probability().unwrap(),
        Component::Vertex(vertex) => network[vertex].probability().unwrap_or(Probability::ONE),
    }
}

/// Every minimal set, by trying every set, with the most probable first.
fn by_trial(case: &Case, paths: bool) -> Vec<(Vec<Component>, f64)> {
    let mut members = components(&case.network);
    members.retain(|&c| matches!(c, Component::Edge(_)) || !chance(&case.network, c).is_one());
    let all_up = Up { edges: u64::MAX, vertices: u64::MAX };
    let start = members.iter().filter(|_| paths).fold(all_up, |up, &c| toggled(up, c));
    let succeeds = |up: Up| up.connects(&case.network, &case.terminals) == paths;
    let side = if paths { Probability::p } else { Probability::q };
    let mut sets = Vec::new();
    for bits in 0..1u32 << members.len() {
        let set =
            (0..members.len()).filter(|place| bits >> place & 1 == 1).map(|place| members[place]);
        let up = set.clone().fold(start, toggled);
        if succeeds(up) && set.clone().all(|c| !succeeds(toggled(up, c))) {
            let probability: f64 = set.clone().map(|c| side(chance(&case.network, c))).product();
            sets.push((set.collect(), probability));
        }
    }
    sets.sort_by(|a, b| b.1.total_cmp(&a.1));
    sets
}

fn sorted(sets: impl Iterator<Item = MinimalSet>) -> Vec<Vec<Component>> {
    let members = |set: MinimalSet| {
        let edges = set.edges().iter().map(|&edge| edge.into());
        edges.chain(set.vertices().iter().map(|&vertex| vertex.into())).collect()
    };
    let mut sets: Vec<_> = sets.map(members).collect();
    sets.sort();
    sets
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn match_the_truth_table(
        case in prop_oneof![cases(true), dense_cases()],
        paths: bool,
        max_size in prop::option::of(0..7usize),
    ) {
        let mut want = by_trial(&case, paths);
        want.retain(|(set, _)| max_size.is_none_or(|size| set.len() <= size));
        let find = if paths { minimal_paths } else { minimal_cuts };
        let sets = find(&case.network, &case.terminals, max_size, &Options::new())?;
        prop_assert_eq!(sets.count().to_u64(), Some(want.len() as u64));
        prop_assert!(sets.smallest_first().is_sorted_by_key(|set| set.size()));
        for (got, (_, probability)) in sets.likeliest_first()?.zip(&want) {
            assert_close(got.probability().unwrap(), *probability);
        }
        let mut want: Vec<_> = want.into_iter().map(|(set, _)| set).collect();
        want.sort();
        for listed in [sets.iter(), sets.smallest_first(), sets.likeliest_first()?] {
            prop_assert_eq!(&sorted(listed), &want);
        }
    }

    #[test]
    fn the_likeliest_cuts_lead_the_whole_list(case in prop_oneof![cases(true), dense_cases()], count in 0..8usize) {
        let want = by_trial(&case, false);
        let got = likeliest_cuts(&case.network, &case.terminals, count, &Options::new())?;
        prop_assert_eq!(got.len(), count.min(want.len()));
        for (got, (_, probability)) in got.iter().zip(want) {
            assert_close(got.probability().unwrap(), probability);
        }
    }
}

#[test]
fn a_size_limit_keeps_exactly_the_small_sets() {
    let grid = generate::grid(6, 6).unwrap();
    let terminals = [VertexId::new(7), VertexId::new(22)];
    for find in [minimal_cuts, minimal_paths] {
        let all = find(&grid, &terminals, None, &Options::new()).unwrap();
        for size in [5, 7, 13] {
            let small = find(&grid, &terminals, Some(size), &Options::new()).unwrap();
            let want = all.smallest_first().take_while(|set| set.size() <= size);
            assert_eq!(sorted(small.iter()), sorted(want));
        }
    }
}

#[test]
fn a_grid_too_wide_to_compile_yields_its_small_cuts() {
    let grid = with_edges(generate::grid(18, 18).unwrap(), 0.99);
    let cuts = |size| minimal_cuts(&grid, &grid.all_vertices(), size, &Options::new());
    // The corners, the other border vertices, and each corner with either neighbour.
    assert_eq!(cuts(Some(3)).unwrap().count().to_u64(), Some(4 + 4 * 16 + 8));
    assert!(matches!(cuts(None), Err(AnalysisError::TooWide { .. })));
}

#[test]
fn a_long_ring_needs_no_recursion_and_no_probabilities() {
    let ring = generate::ring(50_000).unwrap();
    let cuts = minimal_cuts(&ring, &ring.all_vertices(), None, &Options::new()).unwrap();
    assert_eq!(cuts.count().to_u64(), Some(50_000 * 49_999 / 2));
    assert_eq!(cuts.iter().next().map(|cut| (cut.size(), cut.probability())), Some((2, None)));
    assert!(matches!(cuts.likeliest_first(), Err(AnalysisError::MissingProbability { .. })));
}

#[test]
fn listing_keeps_to_the_limits() {
    let grid = with_edges(generate::grid(5, 5).unwrap(), 0.9);
    let trees = minimal_paths(&grid, &grid.all_vertices(), None, &Options::new()).unwrap();
    let take = |count, limits| {
        trees.likeliest_first().unwrap().take_within(count, &Options::new().limits(limits))
    };
    let stop = |count, limits| match take(count, limits) {
        Err(AnalysisError::Limit(stop)) => Some(stop.limit()),
        _ => None,
    };
    let small = || Limits::new().memory(1 << 20);
    assert!(trees.likeliest_first().unwrap().take(100).eq(take(100, small()).unwrap()));
    assert_eq!(stop(100_000, small()), Some(Limit::Memory(1 << 20)));
    assert_eq!(stop(100, small().time(Duration::ZERO)), Some(Limit::Time(Duration::ZERO)));
}
