//! The best of many candidates whose scores drift as a set grows (a kinetic tournament).
//!
//! Scores are linear in the set's size, so two candidates change places at most once. Each match
//! therefore knows the size up to which its result stands, and is played again only then.

/// The winner of a match and of all below it, with the least size at which any of that can change.
#[derive(Clone, Copy)]
struct Outcome {
    winner: Option<u32>,
    expires: usize,
}

const EMPTY: Outcome = Outcome { winner: None, expires: usize::MAX };

/// Candidates are numbered from 0 as they enter.
pub(super) struct Tournament {
    /// A binary heap's layout: the final at 1, and the candidates in the second half.
    matches: Vec<Outcome>,
    /// The largest size that will be asked about.
    last_size: usize,
}

impl Tournament {
    pub(super) fn new(last_size: usize) -> Self {
        Self { matches: vec![EMPTY; 2], last_size }
    }

    /// Enters a candidate, notes that its score has changed, or takes it out.
    pub(super) fn update(&mut self, candidate: u32, takes_part: bool) {
        while candidate as usize >= self.matches.len() / 2 {
            let seats = self.matches.split_off(self.matches.len() / 2);
            self.matches = vec![Outcome { expires: 0, ..EMPTY }; 2 * seats.len()];
            self.matches.extend(&seats);
            self.matches.resize(4 * seats.len(), EMPTY);
        }
        let mut at = self.matches.len() / 2 + candidate as usize;
        self.matches[at].winner = takes_part.then_some(candidate);
        while at > 1 {
            at /= 2;
            self.matches[at].expires = 0;
        }
    }

    /// The winner at a size no less than any before. `better` picks one of two candidates at a size.
    pub(super) fn winner(
        &mut self,
        size: usize,
        better: &impl Fn([u32; 2], usize) -> u32,
    ) -> Option<u32> {
        self.replay(1, size, better).winner
    }

    /// It recurses as deep as the logarithm of the candidates.
    fn replay(
        &mut self,
        at: usize,
        size: usize,
        better: &impl Fn([u32; 2], usize) -> u32,
    ) -> Outcome {
        if self.matches[at].expires <= size {
            let [left, right] = [2 * at, 2 * at + 1].map(|below| self.replay(below, size, better));
            let mut outcome = Outcome {
                winner: left.winner.or(right.winner),
                expires: left.expires.min(right.expires),
            };
            if let (Some(a), Some(b)) = (left.winner, right.winner) {
                let winner = better([a, b], size);
                let (mut holds, mut fails) = (size, self.last_size);
                if better([a, b], fails) != winner {
                    while fails - holds > 1 {
                        let middle = holds.midpoint(fails);
                        *(if better([a, b], middle) == winner { &mut holds } else { &mut fails }) =
                            middle;
                    }
                    outcome.expires = outcome.expires.min(fails);
                }
                outcome.winner = Some(winner);
            }
            self.matches[at] = outcome;
        }
        self.matches[at]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::support::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_winner_is_the_best_at_every_size(lines in prop::collection::vec((0..900usize, 0..30usize), 1..60)) {
            let score = |at: u32, size| (lines[at as usize].0 + lines[at as usize].1 * size, at);
            let (mut tournament, mut left) = (Tournament::new(60), Vec::new());
            for size in 1..=60 {
                for entrant in (2 * size as u32 - 2..lines.len() as u32).take(2) {
                    tournament.update(entrant, true);
                    left.push(entrant);
                }
                let winner = tournament.winner(size, &|[a, b], size| score(a, size).max(score(b, size)).1);
                prop_assert_eq!(winner, left.iter().copied().max_by_key(|&at| score(at, size)));
                if let Some(winner) = winner.filter(|_| size % 3 == 0) {
                    tournament.update(winner, false);
                    left.retain(|&other| other != winner);
                }
            }
        }
    }
}
