//! Evaluating candidates, and remembering the best.

use std::collections::BTreeMap;

use netrel_bdd::{Budget, Lease, LimitError};
use netrel_graph::{Graph, Network, VertexId};
use netrel_ordering::Order;

use super::{Selection, merit::Merit, surroundings::surroundings};
use crate::{
    AnalysisError, Ended, Options, Reliability,
    engine::plan::{Purpose, assess, uninterrupted},
};

/// A network of more edges than this is searched by the surroundings of each set.
const LARGE: usize = 256;
/// How many of the best sets may be evaluated again, if the search knows them only roughly.
const SHORTLIST: usize = 8;
/// The bytes that remembering a set takes besides its vertices.
const MEMO_ENTRY_BYTES: usize = 80;

/// How the search's merits came about, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Basis {
    Exact,
    Bounds,
    Surroundings,
}

pub(super) struct Evaluator<'a> {
    network: &'a Network,
    graph: &'a Graph,
    k: usize,
    options: &'a Options,
    budget: &'a Budget,
    basis: Basis,
    /// The best full sets of the search, best first.
    shortlist: Vec<(Vec<VertexId>, Merit)>,
    /// The best set that has been evaluated on the whole network.
    answer: Option<(Vec<VertexId>, Reliability)>,
    memo: BTreeMap<Vec<VertexId>, Merit>,
    memo_lease: Lease,
    evaluations: u64,
    work: u64,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        network: &'a Network,
        graph: &'a Graph,
        k: usize,
        options: &'a Options,
        budget: &'a Budget,
    ) -> Self {
        Self {
            network,
            graph,
            k,
            options,
            budget,
            basis: Basis::Exact,
            shortlist: Vec::new(),
            answer: None,
            memo: BTreeMap::new(),
            memo_lease: budget.lease(),
            evaluations: 0,
            work: 0,
        }
    }

    pub(super) fn k(&self) -> usize {
        self.k
    }

    pub(super) fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The effort spent so far, in units of one state visited.
    pub(super) fn work(&self) -> u64 {
        self.work
    }

    /// The merit of the best full set so far.
    pub(super) fn best(&self) -> Merit {
        self.shortlist.first().map_or(Merit::NONE, |&(_, merit)| merit)
    }

    /// Counts the work of considering one set, and keeps to the limits.
    pub(super) fn report(&mut self) -> Result<(), LimitError> {
        self.work += self.k as u64;
        self.budget.report("selecting", self.evaluations as usize, None, 0)
    }

    /// Takes `set` as the answer, with one evaluation.
    pub(super) fn accept(&mut self, set: &[VertexId]) -> Result<(), AnalysisError> {
        let reliability = self.solve(self.network, set, Purpose::Answer)?;
        let outcome = uninterrupted(reliability.ended());
        self.answer = Some((set.to_vec(), reliability));
        outcome
    }

    /// Evaluates a search's first set, and learns from that whether the whole network is too dear.
    pub(super) fn begin(&mut self, set: &[VertexId]) -> Result<(), AnalysisError> {
        self.merit(set)?;
        let dear = self.basis != Basis::Exact || self.graph.edge_count() > LARGE;
        if dear && !self.options.exact {
            self.basis = Basis::Surroundings;
            self.shortlist.clear();
            self.memo.clear();
        }
        Ok(())
    }

    /// The merit of a sorted set, which is evaluated only the first time.
    pub(super) fn merit(&mut self, set: &[VertexId]) -> Result<Merit, AnalysisError> {
        if let Some(&merit) = self.memo.get(set) {
            return Ok(merit);
        }
        let merit =
            if self.basis == Basis::Surroundings { self.screen(set)? } else { self.evaluate(set)? };
        // Remembering only saves time, so it gives way to the sweeps when memory is short.
        let bytes = self.memo_lease.bytes() + size_of_val(set) + MEMO_ENTRY_BYTES;
        if 2 * bytes < self.budget.available_memory() {
            self.memo_lease.resize(bytes)?;
            self.memo.insert(set.to_vec(), merit);
        }
        Ok(merit)
    }

    /// The merit of a sorted set in the whole network.
    pub(super) fn evaluate(&mut self, set: &[VertexId]) -> Result<Merit, AnalysisError> {
        let reliability = self.solve(self.network, set, Purpose::Search)?;
        if reliability.exact().is_none() {
            self.basis = self.basis.max(Basis::Bounds);
        }
        let (merit, outcome) =
            (Merit::of_reliability(&reliability), uninterrupted(reliability.ended()));
        if (outcome.is_ok() || self.answer.is_none()) && self.enlist(set, merit) {
            self.answer = Some((set.to_vec(), reliability));
        }
        outcome.map(|()| merit)
    }

    /// The merit of a sorted set in its surroundings.
    fn screen(&mut self, set: &[VertexId]) -> Result<Merit, AnalysisError> {
        let small = surroundings(self.network, self.graph, set)?;
        self.work += self.graph.edge_count() as u64;
        let reliability =
            self.solve(&small, &small.all_vertices()[..set.len()], Purpose::Search)?;
        uninterrupted(reliability.ended())?;
        let merit = Merit::of_reliability(&reliability);
        self.enlist(set, merit);
        Ok(merit)
    }

    /// Puts a full set in its place on the shortlist, and returns whether that is the first.
    fn enlist(&mut self, set: &[VertexId], merit: Merit) -> bool {
        if set.len() < self.k || self.shortlist.iter().any(|(other, _)| other == set) {
            return false;
        }
        let place = self.shortlist.iter().take_while(|&&(_, other)| !merit.beats(other)).count();
        self.shortlist.insert(place, (set.to_vec(), merit));
        self.shortlist.truncate(SHORTLIST);
        place == 0
    }

    /// Makes the search's best set the answer, so that a limit does not lose it.
    pub(super) fn confirm(&mut self) -> Result<(), AnalysisError> {
        self.adopt_best(Purpose::Search)
    }

    fn adopt_best(&mut self, purpose: Purpose) -> Result<(), AnalysisError> {
        let Some((set, _)) = self.shortlist.first().cloned() else { return Ok(()) };
        let known = self.answer.as_ref().filter(|(answer, _)| *answer == set);
        let gap = known.map(|(_, reliability)| reliability.relative_gap());
        if gap.is_some_and(|gap| gap == 0.0 || purpose == Purpose::Search) {
            return Ok(());
        }
        let reliability = self.solve(self.network, &set, purpose)?;
        let outcome = uninterrupted(reliability.ended());
        if gap.map_or(outcome.is_ok(), |gap| reliability.relative_gap() <= gap) {
            self.answer = Some((set, reliability));
        }
        outcome
    }

    /// Evaluates the search's best set in full. Another takes its place only if clearly better:
    /// where bounds are wide, the search's ranking says more than their middles do.
    fn refine(&mut self) -> Result<(), AnalysisError> {
        self.adopt_best(Purpose::Answer)?;
        for (set, merit) in std::mem::take(&mut self.shortlist).into_iter().skip(1) {
            let bar = self.answer.as_ref().map_or(Merit::NONE, |(_, best)| Merit::at_most(best));
            if merit.beats(bar) {
                let reliability = self.solve(self.network, &set, Purpose::Answer)?;
                uninterrupted(reliability.ended())?;
                if Merit::at_least(&reliability).beats(bar) {
                    self.answer = Some((set, reliability));
                }
            }
        }
        Ok(())
    }

    fn solve(
        &mut self,
        network: &Network,
        set: &[VertexId],
        purpose: Purpose,
    ) -> Result<Reliability, AnalysisError> {
        self.report()?;
        let mut options = self.options.clone();
        if !std::ptr::eq(network, self.network) {
            // A root or a list of edges is in the ids of the whole network.
            options = Options { root: None, ..options }.order(Order::Auto);
        }
        let (reliability, work) = assess(network, set, purpose, options, self.budget)?;
        self.work += work;
        self.evaluations += 1;
        Ok(reliability)
    }

    /// The answer of a search that ended in `outcome`.
    pub(super) fn conclude(
        mut self,
        outcome: Result<(), AnalysisError>,
        covers_every_set: bool,
    ) -> Result<Selection, AnalysisError> {
        let outcome =
            outcome.and_then(|()| if self.basis == Basis::Exact { Ok(()) } else { self.refine() });
        let (stopped, (terminals, reliability)) = match (outcome, self.answer) {
            (Ok(()), Some(answer)) => (None, answer),
            (Err(AnalysisError::Limit(stop)), Some(answer)) if !self.options.exact => {
                (Some(stop), answer)
            }
            (outcome, _) => return Err(outcome.err().unwrap_or(AnalysisError::NoTerminals)),
        };
        let certain = stopped.is_none() && self.basis == Basis::Exact && !reliability.underflowed();
        let proven = covers_every_set && certain;
        let proven = proven || terminals.len() == self.network.vertex_count();
        let ended = match stopped {
            Some(stop) => Ended::Limit(stop),
            None if proven && reliability.exact().is_some() => Ended::Exact,
            None => Ended::Effort,
        };
        Ok(Selection { terminals, reliability, evaluations: self.evaluations, proven, ended })
    }
}
