//! How much likelier success is from one node than from another.

use multiversion::multiversion;
use netrel_bdd::{Budget, LimitError, Odds};
use netrel_graph::Probability;

use super::{ByComponent, Layered, Memo};
use crate::engine::{double::Double, enclosure::SMALLEST_ACCURATE};

/// The relative error that a gain may have.
const ACCURACY: f64 = 1e-10;

/// The chances of success and of failure from a node on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outlook {
    working: Double,
    failing: Double,
}

impl Outlook {
    #[inline]
    pub(super) fn odds(self) -> Odds {
        Odds { p: self.working.head, q: self.failing.head }
    }
}

/// The pass up: fills in the outlook of every node.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn look_ahead(
    diagram: &Layered,
    chances: &ByComponent<Probability>,
    outlooks: &mut [Outlook],
) {
    outlooks[0] = Outlook { working: Double::ZERO, failing: Double::ONE };
    outlooks[1] = Outlook { working: Double::ONE, failing: Double::ZERO };
    for level in &diagram.levels {
        let (usual, share) = usual_branch(chances[level.component]);
        for index in level.nodes.clone() {
            let next = diagram.nodes[index].next;
            let (from, to) = (outlooks[next[usual] as usize], outlooks[next[1 - usual] as usize]);
            outlooks[index] = Outlook {
                working: from.working.towards(to.working, share),
                failing: from.failing.towards(to.failing, share),
            };
        }
    }
}

/// The likelier branch, and the chance of the other.
#[inline]
fn usual_branch(chance: Probability) -> (usize, f64) {
    (usize::from(chance.q() <= chance.p()), chance.q().min(chance.p()))
}

/// A gain found by subtraction.
#[derive(Clone, Copy, Default)]
pub(super) struct Rough {
    pub(super) value: f64,
    /// Rounding is negligible beside any sum that is at least this large.
    pub(super) doubt: f64,
}

impl Rough {
    /// Whether the value will do as a term of a sum that has reached `sum` without it.
    pub(super) fn suffices(self, sum: f64) -> bool {
        self.doubt <= (sum + self.value).max(SMALLEST_ACCURATE)
    }

    pub(super) fn times(self, weight: f64) -> Self {
        Self { value: weight * self.value, doubt: weight * self.doubt }
    }
}

impl std::iter::Sum for Rough {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |a, b| Self {
            value: a.value + b.value,
            doubt: a.doubt + b.doubt,
        })
    }
}

/// Gains between two nodes, the second of which works wherever the first does.
#[derive(Clone, Copy)]
pub(super) struct Gains<'a> {
    diagram: &'a Layered,
    chances: &'a ByComponent<Probability>,
    outlooks: &'a [Outlook],
    doubt: f64,
}

impl<'a> Gains<'a> {
    pub(super) fn new(
        diagram: &'a Layered,
        chances: &'a ByComponent<Probability>,
        outlooks: &'a [Outlook],
    ) -> Self {
        let doubt = diagram.levels.len() as f64 * Double::ROUNDING / ACCURACY;
        Self { diagram, chances, outlooks, doubt }
    }

    /// Subtracts on the side where the numbers are smaller.
    #[inline]
    pub(super) fn rough(&self, pair: [u32; 2]) -> Rough {
        let (worse, better) = (&self.outlooks[pair[0] as usize], &self.outlooks[pair[1] as usize]);
        let (larger, smaller) = if worse.failing.head <= better.working.head {
            (worse.failing, better.failing)
        } else {
            (better.working, worse.working)
        };
        Rough { value: larger.minus(smaller).max(0.0), doubt: self.doubt * larger.head }
    }
}

/// Gains that subtraction would lose, found by following both nodes down together.
pub(super) struct Pairs<'a> {
    gains: Gains<'a>,
    known: Memo<2, f64>,
    pending: Vec<[u32; 2]>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(gains: Gains<'a>, budget: &Budget) -> Self {
        Self { gains, known: Memo::new(budget), pending: Vec::new() }
    }

    /// The weighted sum of the pairs' gains. The terms may be reordered.
    pub(super) fn sum(&mut self, terms: &mut [(f64, [u32; 2])]) -> Result<f64, LimitError> {
        let rough: Rough =
            terms.iter().map(|&(weight, pair)| self.gains.rough(pair).times(weight)).sum();
        if rough.suffices(0.0) {
            return Ok(rough.value);
        }
        // With the large terms in the sum, most of the small ones need no second look.
        terms.sort_unstable_by_key(|&(weight, pair)| (!weight.to_bits(), pair));
        terms.iter().try_fold(0.0, |sum, &(weight, pair)| self.add(sum, weight, pair))
    }

    /// Adds `weight` times a pair's gain to `sum`, as accurately as that sum needs.
    fn add(&mut self, sum: f64, weight: f64, pair: [u32; 2]) -> Result<f64, LimitError> {
        loop {
            let outcome = match self.pending.last() {
                None => match self.try_add(sum, weight, pair) {
                    Ok(sum) => return Ok(sum),
                    Err(needed) => Err(needed),
                },
                Some(&top) => self.try_expand(top).map(|gain| (top, gain)),
            };
            match outcome {
                Ok((top, gain)) => {
                    self.known.insert(top, gain)?;
                    self.pending.pop();
                }
                Err(needed) => self.pending.push(needed),
            }
        }
    }

    /// The new sum, or the pair whose gain has to be found first.
    fn try_add(&self, sum: f64, weight: f64, pair: [u32; 2]) -> Result<f64, [u32; 2]> {
        let rough = self.gains.rough(pair).times(weight);
        if pair[0] == pair[1] || rough.suffices(sum) {
            Ok(sum + rough.value)
        } else {
            self.known.get(pair).map(|gain| sum + weight * gain).ok_or(pair)
        }
    }

    /// The likelier branch goes first, since its gain often makes the other's rounding negligible.
    fn try_expand(&self, pair: [u32; 2]) -> Result<f64, [u32; 2]> {
        let Gains { diagram, chances, .. } = self.gains;
        let height = diagram.node(pair[0]).height.max(diagram.node(pair[1]).height);
        let branch = |value: usize| {
            pair.map(|index| match diagram.node(index) {
                node if node.height == height => node.next[value],
                _ => index,
            })
        };
        let (usual, share) = usual_branch(chances[diagram.component(height)]);
        let sum = self.try_add(0.0, 1.0 - share, branch(usual))?;
        self.try_add(sum, share, branch(1 - usual))
    }
}
