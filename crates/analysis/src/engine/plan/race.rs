//! Choosing between the tree and the sweep by how fast each has closed its bounds.
//!
//! No forecast tells them apart: the tree wins by orders of magnitude on networks that branch, and
//! loses as badly on square grids. So each works in rounds of growing effort, and the one that was
//! ahead at equal effort goes on.

/// The one behind still gets this share of the effort, in case it was only slow to start: more if
/// its bounds were within `CLOSE` times the leader's.
const SHARE: f64 = 1.0 / 16.0;
const CLOSE_SHARE: f64 = 1.0 / 4.0;
const CLOSE: f64 = 8.0;
/// A newcomer has to be this many times the cheaper, since the other may be about to finish.
const NEWCOMER_HANDICAP: f64 = 2.0;
/// A tree that is wider than the sweep has to be this many times closer to lead. On a 30x30 grid
/// it starts ten times closer, and is overtaken within two seconds.
const WIDER_TREE_HANDICAP: f64 = 100.0;
/// Bounds close about as this power of the effort. It fills in before the first round.
const SLOPE: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entrant {
    Tree,
    Sweep,
}

impl Entrant {
    /// One that has a round left, given what the next of each would cost.
    pub(super) fn any_left(tree: Option<f64>, sweep: Option<f64>) -> Option<Self> {
        tree.map(|_| Self::Tree).or(sweep.map(|_| Self::Sweep))
    }
}

#[derive(Default)]
pub(super) struct Race {
    /// For each entrant and each of its rounds, all its work so far and the spread of its bounds.
    rounds: [Vec<(f64, f64)>; 2],
    /// Whether the sweep's frontier is narrower than the tree's bags.
    pub(super) is_sweep_narrower: bool,
}

impl Race {
    pub(super) fn record(&mut self, entrant: Entrant, work: f64, spread: f64) {
        let total = self.work(entrant) + work.max(1.0);
        let rounds = &mut self.rounds[entrant as usize];
        let best = rounds.last().map_or(f64::MAX, |&(_, spread)| spread);
        rounds.push((total, spread.clamp(f64::MIN_POSITIVE, best)));
    }

    /// Whose turn it is, given what the next round of each would cost if it has one.
    /// `None` if the leader has no round left, and the other is not due one.
    pub(super) fn next(&self, tree: Option<f64>, sweep: Option<f64>) -> Option<Entrant> {
        let cost = |entrant| if entrant == Entrant::Tree { tree } else { sweep };
        let after = |entrant| cost(entrant).map(|cost| self.work(entrant) + cost);
        let both = [Entrant::Tree, Entrant::Sweep];
        if self.rounds.iter().any(Vec::is_empty) {
            let handicap = |entrant| match entrant {
                Entrant::Tree if self.is_sweep_narrower => SHARE.recip(),
                _ if self.work(entrant) == 0.0 => NEWCOMER_HANDICAP,
                _ => 1.0,
            };
            let able = both
                .into_iter()
                .filter_map(|entrant| Some((entrant, handicap(entrant) * after(entrant)?)));
            return able.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(entrant, _)| entrant);
        }
        let common = self.work(Entrant::Tree).min(self.work(Entrant::Sweep));
        let most = self.work(Entrant::Tree).max(self.work(Entrant::Sweep));
        let [then, later] = [common, most].map(|work| {
            self.log_spread(Entrant::Sweep, work) - self.log_spread(Entrant::Tree, work)
        });
        // The one that has worked less leads if it was ahead, or is on course to be.
        let lead =
            if self.work(Entrant::Tree) == common { then.max(later) } else { then.min(later) };
        let lead = if self.is_sweep_narrower { lead - WIDER_TREE_HANDICAP.ln() } else { lead };
        let [leader, other] = if lead > 0.0 { both } else { [Entrant::Sweep, Entrant::Tree] };
        let share =
            if lead.abs() < CLOSE.ln() && !self.is_sweep_narrower { CLOSE_SHARE } else { SHARE };
        let allowed = share * after(leader).unwrap_or(self.work(leader));
        if after(other).is_some_and(|work| work <= allowed) {
            Some(other)
        } else {
            cost(leader).map(|_| leader)
        }
    }

    fn work(&self, entrant: Entrant) -> f64 {
        self.rounds[entrant as usize].last().map_or(0.0, |&(work, _)| work)
    }

    /// On the line through the rounds on either side of `work`, or else through the last two.
    fn log_spread(&self, entrant: Entrant, work: f64) -> f64 {
        let rounds = &self.rounds[entrant as usize];
        let later = rounds.partition_point(|&(total, _)| total < work).min(rounds.len() - 1);
        let (total, spread) = rounds[later];
        let slope = later.checked_sub(1).map_or(SLOPE, |earlier| {
            (rounds[earlier].1.ln() - spread.ln()) / (total / rounds[earlier].0).ln()
        });
        spread.ln() + slope * (total / work).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_faster_goes_on_and_the_slower_keeps_a_small_share() {
        for fast in [Entrant::Tree, Entrant::Sweep] {
            let (mut race, mut costs) = (Race::default(), [1.0, 1.0]);
            for _ in 0..30 {
                let entrant = race.next(Some(costs[0]), Some(costs[1])).unwrap();
                let cost = &mut costs[entrant as usize];
                race.record(entrant, *cost, cost.powi(if entrant == fast { -3 } else { -1 }));
                *cost *= 2.0;
            }
            let share = race.work(fast) / (race.work(Entrant::Tree) + race.work(Entrant::Sweep));
            assert!((0.85..0.99).contains(&share), "{fast:?} got {share}");
        }
    }
}
