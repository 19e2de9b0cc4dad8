//! Factoring against the exact sweep, which the public tests hold against brute force.

use netrel_bdd::{Budget, Limits};
use netrel_graph::VertexId;
use proptest::prelude::*;

use super::{Factoring, Group, HopBounds, Problem};
use crate::{
    Interval,
    engine::plan,
    support::{Case, cases, dense_cases, seeded},
};

#[track_caller]
fn assert_holds(bounds: Interval, truth: f64) {
    assert!(
        bounds.low() <= truth * (1.0 + 1e-12) && truth * (1.0 - 1e-12) <= bounds.high(),
        "{truth:e} is not in {bounds:?}"
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_threshold_encloses_the_truth_and_a_tiny_one_finds_it(
        Case { network, terminals } in prop_oneof![cases(true), dense_cases()],
        groups in prop::collection::vec((prop::collection::btree_set(0..7usize, 1..3), 1..3usize), 1..3),
        (roots, groups_send, cap) in (1..3usize, any::<bool>(), prop::option::of(0..5usize)),
    ) {
        let group = |(members, k): &(std::collections::BTreeSet<usize>, usize)| {
            let members = members.iter().map(|index| VertexId::new(index % network.vertex_count()));
            let members = crate::engine::problem::distinct(members, network.vertex_count());
            Group { k: members.len().min(*k), members }
        };
        let (roots, groups) = (terminals.iter().copied().take(roots).collect(), groups.iter().map(group).collect::<Vec<_>>());
        let (problem, budget) = (Problem::new(&network, roots, &groups, groups_send, cap, None)?, Budget::start(&Limits::new()));
        let (truth, mut factoring) = (plan::hops(&problem, &budget)?, Factoring::new(&problem));
        for threshold in [0.3, 0.01, 1e-280] {
            let found = HopBounds::of_outcomes(&factoring.round(threshold, &budget)?, factoring.longest(), Factoring::rounding(20));
            assert_holds(found.unreliability_bounds(), truth.value().q());
            assert_holds(found.reliability_bounds(), truth.value().p());
            (0..7).for_each(|hops| assert_holds(found.within_bounds(hops), truth.within(hops)));
            for (hops, bounds) in found.distribution_bounds() {
                assert_holds(bounds, truth.distribution().iter().find(|entry| entry.0 == hops).map_or(0.0, |entry| entry.1));
            }
            if let Some(mean) = truth.mean() {
                let bounds = found.mean_bounds().unwrap();
                assert_holds(bounds, mean);
                prop_assert!(threshold > 1e-9 || bounds.high() - bounds.low() < 1e-10);
            }
        }
    }
}
