//! The first bounds and the disjoint routes by themselves, against brute force.

use netrel_bdd::{Budget, Limits};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use super::{FirstBounds, disjoint_routes};
use crate::{
    AnalysisError,
    engine::{enclosure::Enclosure, problem::Problem, rewriting::Rewriting},
    support::{
        Case, assert_close, brute_force, cases, mean, probability, seeded, with_edges, with_risks,
    },
};

fn assert_holds(bounds: Enclosure, network: &Network, terminals: &[VertexId]) {
    let (truth, [_, failing]) =
        (mean(network, |plain| brute_force(plain, terminals).1), bounds.bounds());
    assert!(
        failing.low() <= truth * (1.0 + 1e-12) && truth * (1.0 - 1e-12) <= failing.high(),
        "{failing} misses {truth}"
    );
}

fn served(network: &Network, source: VertexId) -> Result<Problem, AnalysisError> {
    let rewriting = Rewriting::fed_by(network, &[source])?;
    let customers = network.vertices().map(|(id, _)| rewriting.customer(id, 1.0)).collect();
    Ok(Problem { customers, ..rewriting.problem()? })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn all_bounds_hold(Case { network, terminals } in with_risks(cases(true), 2, probability())) {
        let budget = Budget::start(&Limits::new());
        let problem = Rewriting::between(&network, &terminals)?.problem()?;
        assert_holds(FirstBounds::new(&problem).of_terminals(), &network, &terminals);
        assert_holds(disjoint_routes(&problem, 0.0, &budget)?.0[0], &network, &terminals);
        let problem = served(&network, terminals[0])?;
        let (first, (routes, _)) = (FirstBounds::new(&problem).of_customers(), disjoint_routes(&problem, 0.0, &budget)?);
        for (((id, _), first), routes) in network.vertices().zip(first).zip(routes) {
            assert_holds(first.bounds.intersect(routes), &network, &[terminals[0], id]);
        }
    }
}

#[test]
fn a_duct_around_both_sides_of_a_ring_is_a_single_point_of_failure() -> Result<(), AnalysisError> {
    let mut ring = with_edges(generate::ring(6)?, 1.0);
    let duct = ring.ensure_risk("duct")?;
    [1, 4].into_iter().try_for_each(|edge| ring.add_to_risk(duct, EdgeId::new(edge)))?;
    ring.set_risk_probability(duct, Probability::from_q(0.25)?)?;
    let found = FirstBounds::new(&served(&ring, VertexId::new(0))?).of_customers();
    assert!(found.iter().all(|own| own.bounds.is_exact()));
    assert!(found.iter().map(|own| own.bounds.best.q()).eq([0.0, 0.0, 0.25, 0.25, 0.25, 0.0]));
    Ok(())
}

#[test]
fn a_clique_has_a_route_through_each_other_vertex() -> Result<(), AnalysisError> {
    let clique = with_edges(generate::complete(40)?, 0.5);
    let problem = Rewriting::between(&clique, &clique.all_vertices()[..2])?.problem()?;
    let (bounds, _) = disjoint_routes(&problem, 0.0, &Budget::start(&Limits::new()))?;
    assert_close(bounds[0].worst.q(), 0.5 * 0.75f64.powi(38));
    Ok(())
}
