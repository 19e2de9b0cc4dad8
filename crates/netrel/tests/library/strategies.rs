//! The strategies give cases that are worth testing, and small counterexamples.

use netrel::{Options, strategy};
use proptest::{
    prelude::*,
    test_runner::{TestError, TestRunner},
};

use crate::seeded;

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn no_case_is_trivial(case in strategy::cases(7, 10).directions().risks().demands().rates().devices()) {
        let (network, options) = (&case.network, Options::new());
        prop_assert!(network.vertex_count() <= 7 && network.edge_count() <= 10 && case.terminals.len() > 1);
        prop_assert!(network.has_devices() && network.risks().len() > 0);
        let value = netrel::reliability(network, &case.terminals, &options)?.exact().unwrap();
        prop_assert!(value.p() > 0.0 && value.q() > 0.0);
        let supply = netrel::supply(network, &case.sources, &options)?;
        prop_assert!(supply.saifi().unwrap() > 0.0 && supply.by_customers().is_some());
        prop_assert!(supply.unreachable().is_empty() && supply.fed_only_by_ties().is_empty() && !supply.omits_switching());
    }

    #[test]
    fn a_case_with_lifetimes_fails_in_the_end(case in strategy::cases(5, 7).lifetimes()) {
        prop_assert!(netrel::lifetime(&case.network, &case.terminals, &[], &Options::new())?.mttf().is_normal());
    }
}

#[test]
fn a_counterexample_of_three_edges_is_a_few_lines() {
    let config = ProptestConfig { max_shrink_iters: 1024, ..seeded(256) };
    let outcome = TestRunner::new(config).run(&strategy::cases(8, 14), |case| {
        prop_assert!(case.network.edge_count() < 3);
        Ok(())
    });
    let Err(TestError::Fail(_, case)) = outcome else { panic!("larger cases are common") };
    let text = format!("{case:#?}");
    assert_eq!(case.network.edge_count(), 3);
    assert!(text.lines().count() <= 11 && text.len() < 500, "{text}");
}
