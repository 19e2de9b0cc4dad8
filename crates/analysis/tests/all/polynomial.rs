//! The reliability polynomial against truth tables and closed forms.

use netrel_analysis::{AnalysisError, Count, Options, polynomial};
use netrel_bdd::Limits;
use netrel_graph::Network;
use proptest::prelude::*;

use crate::support::{Up, assert_close, cases, dense_cases, seeded};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn matches_the_truth_table(case in prop_oneof![cases(true), dense_cases()], simplify: bool) {
        let mut counts = vec![0; case.network.edge_count() + 1];
        for edges in 0..1u64 << case.network.edge_count() {
            let works = Up { edges, vertices: u64::MAX }.connects(&case.network, &case.terminals);
            counts[edges.count_ones() as usize] += u64::from(works);
        }
        let answer = polynomial(&case.network, &case.terminals, &Options::new().simplify(simplify))?;
        prop_assert_eq!(answer.total().to_u64(), Some(counts.iter().sum()));
        prop_assert_eq!(answer.counts(), counts.into_iter().map(Count::from).collect::<Vec<_>>());
    }
}

#[test]
fn counts_outgrow_machine_words() {
    let bundle = Network::from_edges([("s", "t"); 200]).unwrap();
    let total = polynomial(&bundle, &bundle.all_vertices(), &Options::new()).unwrap().total();
    assert_eq!(total.to_le_bytes(), [0xff; 25]);
    assert_eq!(total.to_u128(), None);
    assert_close(total.to_f64(), 2f64.powi(200));
}

#[test]
fn big_integers_keep_to_the_memory_budget() {
    let bundle = Network::from_edges(vec![("s", "t"); 4000]).unwrap();
    let options = Options::new().limits(Limits::new().memory(1 << 20));
    assert!(matches!(
        polynomial(&bundle, &bundle.all_vertices(), &options),
        Err(AnalysisError::Limit(_))
    ));
}
