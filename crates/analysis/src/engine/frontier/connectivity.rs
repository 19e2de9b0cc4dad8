//! Whether the terminals of an undirected graph are connected.

use std::marker::PhantomData;

use netrel_bdd::sweep::{Spec, Verdict};

use super::{
    groups::{Groups, Tenant},
    labels::allocation_bytes,
    schedule::{Action, Role, Schedule, Step},
};

pub(super) struct Connectivity<'a, G> {
    schedule: &'a Schedule,
    groups: PhantomData<G>,
}

impl<'a, G> Connectivity<'a, G> {
    pub(super) fn new(schedule: &'a Schedule) -> Self {
        Self { schedule, groups: PhantomData }
    }
}

impl<G: Groups> Spec for Connectivity<'_, G> {
    type State = G;
    type Level = Step;

    fn level_count(&self) -> usize {
        self.schedule.steps().len()
    }

    fn root(&self) -> G {
        G::apart(&self.schedule.first_roles().iter().copied().map(tenant).collect::<Vec<_>>())
    }

    fn root_bytes(&self) -> usize {
        if std::mem::needs_drop::<G>() { allocation_bytes(self.schedule.slot_count()) } else { 0 }
    }

    fn level(&self, index: usize) -> Step {
        self.schedule.steps()[index]
    }

    fn decide(step: &Step, value: bool, states: &mut [G], verdicts: &mut [Verdict]) {
        match (step.action, value || !step.can_fail) {
            (Action::Require, true) if step.all_met => verdicts.fill(Verdict::True),
            (Action::Require, false) => verdicts.fill(Verdict::False),
            (Action::Require | Action::Relay { .. }, true) => {}
            (Action::Relay { slot }, false) => {
                G::detach(states, verdicts, slot as usize, Tenant::Failed);
            }
            (Action::Link { ports, .. }, up) => {
                if up {
                    G::join(states, ports[0].slot as usize, ports[1].slot as usize);
                    if step.all_met {
                        G::find_connected(states, verdicts, step.occupied as usize);
                    }
                }
                for port in ports {
                    if let Some(next) = port.leaves {
                        G::detach(states, verdicts, port.slot as usize, tenant(next));
                    }
                }
            }
            (Action::HandOver { slot, heir, .. }, true) => {
                G::inherit(states, slot as usize, tenant(heir));
                if step.all_met && heir != Role::Relay {
                    G::find_connected(states, verdicts, step.occupied as usize);
                }
            }
            (Action::HandOver { slot, heir, .. }, false) => {
                G::detach(states, verdicts, slot as usize, tenant(heir));
            }
        }
    }

    fn is_idle(step: &Step, value: bool) -> bool {
        match (step.action, value || !step.can_fail) {
            (Action::Relay { .. }, true) => true,
            (Action::Link { ports, .. }, false) => ports.iter().all(|port| port.leaves.is_none()),
            (Action::HandOver { seamless, heir, .. }, true) => {
                seamless && (heir == Role::Relay || !step.all_met)
            }
            _ => false,
        }
    }
}

fn tenant(role: Role) -> Tenant {
    if role == Role::Relay { Tenant::Relay } else { Tenant::Terminal }
}

#[cfg(test)]
mod tests {
    use netrel_bdd::{Budget, Limits, Odds, sweep};
    use netrel_graph::generate;

    use super::{
        super::{
            labels::{Packed, Unpacked},
            sliced::{Marked, Unmarked},
        },
        *,
    };

    /// Drops the same states only if the two kinds of groups agree on every one.
    fn assert_matches_unpacked<G: Groups>(columns: usize, is_terminal: fn(usize) -> bool) {
        let graph = generate::grid(3, columns).unwrap().graph();
        let order: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
        let terminals: Vec<_> = graph.vertices().filter(|v| is_terminal(v.index())).collect();
        let schedule = Schedule::new(&graph, &terminals, &order, &|_| true, true);
        assert_eq!(schedule.slot_count(), columns);
        let odds = |level| {
            let q = 0.01 / (1.0 + f64::sqrt(level as f64));
            Odds { p: 1.0 - q, q }
        };
        let budget = Budget::start(&Limits::new());
        let quick = sweep::bound(&Connectivity::<G>::new(&schedule), odds, 200, &budget);
        let plain = sweep::bound(&Connectivity::<Unpacked>::new(&schedule), odds, 200, &budget);
        assert!(quick.odds().p > 0.5);
        assert_eq!((quick.odds(), quick.undecided()), (plain.odds(), plain.undecided()));
    }

    #[test]
    fn every_width_matches_the_portable_path() {
        let some = |vertex| vertex % 16 == 0;
        assert_matches_unpacked::<Marked>(12, some);
        assert_matches_unpacked::<Unmarked>(16, |_| true);
        assert_matches_unpacked::<Packed<1>>(16, some);
        assert_matches_unpacked::<Packed<2>>(32, some);
        assert_matches_unpacked::<Packed<4>>(64, some);
        assert_matches_unpacked::<Packed<8>>(127, some);
    }
}
