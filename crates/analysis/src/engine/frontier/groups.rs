//! What connectivity asks of a state, whichever way it is stored.

use netrel_bdd::sweep::{State, Verdict};

/// What a slot holds when it is in no group with others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tenant {
    Terminal,
    /// A vertex that need not be reached, or none at all.
    Relay,
    Failed,
}

/// How the frontier's vertices are grouped, and which groups hold a terminal.
/// Each change is made to a whole batch of states.
pub(super) trait Groups: State {
    /// Every slot on its own.
    fn apart(tenants: &[Tenant]) -> Self;

    /// Merges the groups of two slots, unless either vertex has failed.
    fn join(states: &mut [Self], a: usize, b: usize);

    /// Takes a slot out of its group, for a new tenant.
    /// An open state becomes false if that leaves a terminal with no way to the frontier.
    fn detach(states: &mut [Self], verdicts: &mut [Verdict], slot: usize, tenant: Tenant);

    /// Puts a working vertex in the place of one that it is linked to.
    fn inherit(states: &mut [Self], slot: usize, heir: Tenant);

    /// Makes true the states in which one group holds all terminals.
    /// Every terminal has been met, and `occupied` slots hold a vertex.
    fn find_connected(states: &[Self], verdicts: &mut [Verdict], occupied: usize);
}

/// An open state is false once a terminal is `stranded`.
#[inline]
pub(super) fn settle(verdict: &mut Verdict, stranded: bool) {
    let fails = stranded & (*verdict == Verdict::Open);
    *verdict = std::hint::select_unpredictable(fails, Verdict::False, *verdict);
}
