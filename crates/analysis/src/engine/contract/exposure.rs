//! How much of a merge's error falls on each customer.
//!
//! A merge can only mislead about a customer whose likeliest route is broken too. Unless the route
//! shares a component with the paths behind the merge, the two break independently. So a customer
//! bears the whole error of a few merges nearby, and of all others only a small multiple.

use super::paths::Use;
use crate::engine::{
    by_component::ByComponent,
    problem::{Probabilities, Problem},
    routes::{Route, likeliest_routes},
};

/// About how many components the paths behind a merge have.
const PATH_COMPONENTS: f64 = 16.0;
/// Covers the rounding of sums over all merges and along a route.
const ROUNDING: f64 = 1.0 + 1e-6;

/// How a contraction's error falls on the customers. The default is for no contraction.
#[derive(Clone, Default)]
pub(crate) struct CustomerErrors {
    pub(crate) each: Vec<f64>,
    /// The most that any one component's being down adds to the mean by demand.
    pub(crate) if_down: f64,
}

pub(super) struct Exposure {
    routes: Vec<Route>,
    /// The mean chance, by demand, that a customer's route is broken.
    breaking: f64,
    /// The share of the demand whose route takes each component.
    shares: ByComponent<f64>,
    /// The error of the merges whose paths take each component.
    errors: ByComponent<f64>,
    /// What those bring to the mean customer, given that the component is down.
    errors_if_down: ByComponent<f64>,
}

impl Exposure {
    /// `None` if there are no customers, so that every merge counts in full.
    pub(super) fn new(problem: &Problem, chances: &Probabilities) -> Option<Self> {
        let total: f64 = problem.customers.iter().map(|customer| customer.demand).sum();
        if total == 0.0 {
            return None;
        }
        let routes = likeliest_routes(problem, chances);
        let errors = chances.map(|_, _| 0.0);
        let mut shares = errors.clone();
        for customer in &problem.customers {
            shares[customer.vertex.into()] += customer.demand / total;
        }
        let breaking = routes.iter().map(|route| shares[route.end.into()] * route.works.q()).sum();
        for route in routes.iter().rev() {
            if let Some((edge, before)) = route.last {
                shares[edge.into()] = shares[route.end.into()];
                shares[routes[before].end.into()] += shares[edge.into()];
            }
        }
        for (member, share) in shares.clone().iter() {
            for &risk in problem.risks.of(member) {
                shares[risk.into()] += share;
            }
        }
        Some(Self { routes, breaking, shares, errors_if_down: errors.clone(), errors })
    }

    /// The share of its error that a merge brings to the mean customer, if its paths take `used`.
    pub(super) fn weight(&self, used: &[Use]) -> f64 {
        let shared: f64 = used.iter().map(|on_path| self.shares[on_path.component]).sum();
        (ROUNDING * (self.breaking + shared)).min(1.0)
    }

    pub(super) fn typical_weight(&self) -> f64 {
        let mean = self.shares.edges.iter().sum::<f64>() / self.shares.edges.len() as f64;
        (self.breaking + PATH_COMPONENTS * mean).min(1.0)
    }

    pub(super) fn add(&mut self, used: &[Use], error: f64) {
        let weighted = self.weight(used) * error;
        for &Use { component, breaking, .. } in used {
            self.errors[component] += error;
            self.errors_if_down[component] += weighted / breaking;
        }
    }

    /// How the error of all merges, `total`, falls on the customers.
    pub(super) fn customer_errors(&self, problem: &Problem, total: f64) -> CustomerErrors {
        let (mut shared, mut by_vertex) = (Vec::new(), vec![total; problem.graph.vertex_count()]);
        let of = |part| {
            problem
                .risks
                .of(part)
                .iter()
                .fold(self.errors[part], |sum, &risk| sum + self.errors[risk.into()])
        };
        for route in &self.routes {
            let way = route.last.map_or(0.0, |(edge, before)| shared[before] + of(edge.into()));
            let own = way + of(route.end.into());
            by_vertex[route.end.index()] = total.min(ROUNDING * (own + route.works.q() * total));
            shared.push(own);
        }
        // A component that is down breaks one path of some merges, and the routes of some customers.
        let source = problem.terminals[0].into();
        let others = self.shares.iter().filter(|&(component, _)| component != source);
        let if_down =
            others.map(|(component, share)| share * total + 2.0 * self.errors_if_down[component]);
        CustomerErrors {
            each: problem
                .customers
                .iter()
                .map(|customer| by_vertex[customer.vertex.index()])
                .collect(),
            if_down: if_down.fold(0.0, f64::max),
        }
    }
}
