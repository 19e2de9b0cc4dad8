//! What a problem tells the sweep.

use crate::{Budget, LimitError};

/// What is known of the function once a variable has been decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is false, whatever follows.
    False,
    /// It is true, whatever follows.
    True,
    /// It depends on later variables, through the state.
    Open,
}

/// All that the later variables need to know of the earlier ones.
pub trait State: Clone + Default + Eq + Send + Sync {
    /// A hash whose bits, high and low, all depend on the whole state. See [`mix`].
    fn hash(&self) -> u64;

    /// The bytes that the state owns on the heap, to be counted against the memory budget.
    fn heap_bytes(&self) -> usize {
        0
    }
}

impl State for u64 {
    fn hash(&self) -> u64 {
        mix(*self, 0)
    }
}

/// Hashes two words by folding their 128-bit product. Chain it for longer keys.
#[inline]
pub fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd6e8_feb8_6659_fd93);
    (product >> 64) as u64 ^ product as u64
}

/// A Boolean function, given as a machine that reads one variable on each level.
///
/// A state that is still open after the last level counts as false.
pub trait Spec: Sync {
    /// What is remembered between levels.
    type State: State;
    /// What [`decide`](Self::decide) needs to know of a level, worked out once for all its states.
    type Level: Sync;

    /// The number of variables.
    fn level_count(&self) -> usize;

    /// The state before any variable is decided.
    fn root(&self) -> Self::State;

    /// The bytes that the [`root`](Self::root) will own on the heap, if that can be a lot.
    /// The sweep makes sure of room for it first.
    fn root_bytes(&self) -> usize {
        0
    }

    /// The level that decides variable `index`.
    fn level(&self, index: usize) -> Self::Level;

    /// Applies a level's variable having `value` to a batch of states.
    ///
    /// Each state has its verdict at the same index, which starts open. A state is read again
    /// only if its verdict stays so.
    fn decide(
        level: &Self::Level,
        value: bool,
        states: &mut [Self::State],
        verdicts: &mut [Verdict],
    );

    /// Whether `value` is known to leave every state open and unchanged, so that the sweep need
    /// not look. Saying `false` is always right.
    fn is_idle(_level: &Self::Level, _value: bool) -> bool {
        false
    }
}

pub(super) fn root<P: Spec>(spec: &P, budget: &Budget) -> Result<P::State, LimitError> {
    budget.lease().resize(spec.root_bytes())?;
    Ok(spec.root())
}
